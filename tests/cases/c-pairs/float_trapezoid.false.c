// Wrong: the abscissa is summed step by step, which rounds otherwise.
#include <math.h>

double f(double a, double b, int n)
{
    const double h = (b - a) / n;
    double x = a, sum = (exp(-a * a) + exp(-b * b)) / 2;
    for (int k = 0; k + 1 < n; k++) {
        x += h;
        sum += exp(-x * x);
    }
    return h * sum;
}
