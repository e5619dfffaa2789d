// Wrong: the sum is kept in a double, which rounds otherwise.
float f(const float *x, const float *y, int n)
{
    double total = 0.0f;
    for (; n > 0; n--)
        total += *y++ * *x++;
    return total;
}
