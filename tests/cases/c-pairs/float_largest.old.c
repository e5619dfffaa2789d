#include <math.h>

int f(const double *v, int n)
{
    if (n < 1)
        return -1;
    int best = 0;
    for (int i = 1; i < n; i++)
        if (fabs(v[i]) > fabs(v[best]))
            best = i;
    return best;
}
