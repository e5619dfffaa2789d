// A recursion gets a second base case.
int f(int n)
{
    if (n <= 0)
        return 0;
    if (n == 1)
        return 1;
    return f(n - 1) + n;
}
