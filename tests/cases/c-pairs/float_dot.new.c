// Indices become pointers, and the factors change places.
float f(const float *x, const float *y, int n)
{
    float total = 0.0f;
    for (; n > 0; n--)
        total += *y++ * *x++;
    return total;
}
