// The discriminant and its root are computed once.
#include <math.h>

int f(double a, double b, double c, double *x1, double *x2)
{
    const double discriminant = b * b - 4.0 * a * c;
    if (discriminant < 0.0)
        return 0;
    const double root = sqrt(discriminant), twice = a * 2.0;
    *x1 = (root + -b) / twice;
    *x2 = (-b - root) / twice;
    return 2;
}
