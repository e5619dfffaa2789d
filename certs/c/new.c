int sum_positive(const int *a, int n)
{
    int sum = 0;
    for (; n > 0; n--, a++)
        sum += *a > 0 ? *a : 0;
    return sum;
}
