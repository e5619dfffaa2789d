// Wrong: a tie goes to the later cell.
#include <math.h>

int f(const double *v, int n)
{
    if (n <= 0)
        return -1;
    int best = 0;
    if (n == 1)
        return best;
    double largest = fabs(v[0]);
    for (int i = 1; i < n; i++) {
        double size = fabs(v[i]);
        if (size >= largest) {
            largest = size;
            best = i;
        }
    }
    return best;
}
