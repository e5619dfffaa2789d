int f(int grid[][4], int rows, int key, int *row)
{
    int found = 0;
    for (int i = 0; i < rows && !found; i++)
        for (int j = 0; j < 4 && !found; j++)
            if (grid[i][j] == key) {
                *row = i;
                found = 1;
            }
    return found;
}
