// Wrong: the last cell is not tried as the largest.
void f(const int *a, int n, int *least, int *most)
{
    int lo = a[0], hi = lo;
    for (int i = 1; i < n; i++) {
        int x = a[i];
        if (x < lo)
            lo = x;
        if (x > hi && i + 1 < n)
            hi = x;
    }
    *least = lo;
    *most = hi;
}
