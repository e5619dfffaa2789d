int f(const unsigned char *data, int n)
{
    unsigned counts[4];
    for (int k = 0; k < 4; k++)
        counts[k] = 0;
    for (int i = 0; i < n; i++)
        counts[data[i] % 4] += 1;
    int best = 0;
    for (int k = 1; k < 4; k++)
        if (counts[k] > counts[best])
            best = k;
    return best;
}
