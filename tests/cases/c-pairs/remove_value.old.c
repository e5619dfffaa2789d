int f(int *a, int n, int value)
{
    int kept = 0;
    for (int i = 0; i < n; i++) {
        if (a[i] != value) {
            a[kept] = a[i];
            kept++;
        }
    }
    return kept;
}
