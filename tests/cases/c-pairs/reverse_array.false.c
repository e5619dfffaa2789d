// Wrong: the middle pair is not swapped.
static void swap(int *x, int *y)
{
    int t = *x;
    *x = *y;
    *y = t;
}

void f(int *a, int n)
{
    if (n < 2)
        return;
    for (int lo = 0, hi = n - 1; lo + 1 < hi; lo++, hi--)
        swap(&a[lo], &a[hi]);
}
