// A test that does not change is moved out of the loop.
void f(unsigned *a, int n, unsigned mask, int set)
{
    if (set) {
        for (int i = 0; i < n; i++)
            a[i] |= mask;
    } else {
        for (int k = 0; k < n; k++)
            a[k] &= ~mask;
    }
}
