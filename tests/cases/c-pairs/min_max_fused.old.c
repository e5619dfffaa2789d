void f(const int *a, int n, int *least, int *most)
{
    int lo = a[0], hi = a[0];
    for (int i = 1; i < n; i++)
        if (a[i] < lo)
            lo = a[i];
    for (int i = 1; i < n; i++)
        if (a[i] > hi)
            hi = a[i];
    *least = lo;
    *most = hi;
}
