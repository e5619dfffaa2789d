#include <math.h>

static double bell(double x)
{
    return exp(-x * x);
}

double f(double a, double b, int n)
{
    double h = (b - a) / n;
    double sum = (bell(a) + bell(b)) / 2;
    for (int i = 1; i < n; i++)
        sum += bell(a + i * h);
    return sum * h;
}
