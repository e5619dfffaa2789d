// Wrong: equal neighbours count as out of order.
int f(const int *a, int n)
{
    for (int i = 1; i < n; i++)
        if (a[i] <= a[i - 1])
            return 0;
    return 1;
}
