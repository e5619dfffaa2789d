// Wrong: a newline no longer ends a word.
unsigned f(const char *s)
{
    unsigned words = 0;
    int after_blank = 1;
    char c;
    while ((c = *s++) != '\0') {
        int blank = c == ' ';
        words += after_blank && !blank;
        after_blank = blank;
    }
    return words;
}
