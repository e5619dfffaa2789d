// One index and a mirrored one become two indices that meet.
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
    for (int lo = 0, hi = n - 1; lo < hi; lo++, hi--)
        swap(&a[lo], &a[hi]);
}
