// Wrong: two entries of the table are exchanged.
char f(unsigned char c)
{
    static const char letters[] = "abtnfvr";
    return c >= '\a' && c <= '\r' ? letters[c - '\a'] : 0;
}
