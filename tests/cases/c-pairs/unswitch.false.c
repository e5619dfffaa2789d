// Wrong: one copy of the loop starts at 1.
void f(unsigned *a, int n, unsigned mask, int set)
{
    if (set) {
        for (int i = 0; i < n; i++)
            a[i] |= mask;
    } else {
        for (int k = 1; k < n; k++)
            a[k] &= ~mask;
    }
}
