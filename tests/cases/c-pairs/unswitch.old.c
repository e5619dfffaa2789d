void f(unsigned *a, int n, unsigned mask, int set)
{
    for (int i = 0; i < n; i++) {
        if (set)
            a[i] |= mask;
        else
            a[i] &= ~mask;
    }
}
