// Wrong: the new base case is wrong.
int f(int n)
{
    if (n <= 0)
        return 0;
    if (n <= 2)
        return n;
    return f(n - 1) + n;
}
