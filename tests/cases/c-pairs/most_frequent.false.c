// Wrong: a tie goes to the later bucket.
int f(const unsigned char *data, int n)
{
    unsigned counts[4] = {0};
    int best = 0;
    for (int i = 0; i < n; i++)
        counts[data[i] & 3]++;
    for (int k = 1; k < 4; k++)
        best = counts[k] >= counts[best] ? k : best;
    return best;
}
