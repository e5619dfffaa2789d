// Wrong: the column is reported as the row.
int f(int grid[][4], int rows, int key, int *row)
{
    int i, j;
    for (i = 0; i < rows; i++)
        for (j = 0; j < 4; j++)
            if (grid[i][j] == key)
                goto found;
    return 0;
found:
    *row = j;
    return 1;
}
