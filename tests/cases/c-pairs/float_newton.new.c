// A loop with a break becomes a do-while, and its step a helper.
#include <math.h>

static double improve(double x, double a)
{
    return (x + a / x) * 0.5;
}

double f(double a, double tolerance)
{
    double x = a, last;
    int left = 50;
    do {
        last = x;
        x = improve(last, a);
    } while (!(fabs(x - last) < tolerance) && --left > 0);
    return x;
}
