// Two loops over one array are fused.
void f(const int *a, int n, int *least, int *most)
{
    int lo = a[0], hi = lo;
    for (int i = 1; i < n; i++) {
        int x = a[i];
        if (x < lo)
            lo = x;
        if (x > hi)
            hi = x;
    }
    *least = lo;
    *most = hi;
}
