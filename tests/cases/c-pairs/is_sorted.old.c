int f(const int *a, int n)
{
    int sorted = 1;
    for (int i = 1; i < n; i++)
        if (a[i - 1] > a[i])
            sorted = 0;
    return sorted;
}
