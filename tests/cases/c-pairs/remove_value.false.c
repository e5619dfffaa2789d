// Wrong: larger values are dropped too.
int f(int *a, int n, int value)
{
    if (n <= 0)
        return 0;
    int *out = a;
    for (int i = 0; i < n; i++) {
        int x = a[i];
        if (x >= value)
            continue;
        *out++ = x;
    }
    return (int)(out - a);
}
