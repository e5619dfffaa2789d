// A flag that is carried to the end becomes an early return.
int f(const int *a, int n)
{
    for (int i = 1; i < n; i++)
        if (a[i] < a[i - 1])
            return 0;
    return 1;
}
