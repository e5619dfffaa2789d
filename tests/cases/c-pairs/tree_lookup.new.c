// A tail recursion becomes a loop.
#include <stddef.h>

struct tree {
    int key;
    struct tree *left, *right;
};

struct tree *f(struct tree *t, int key)
{
    while (t && t->key != key)
        t = key < t->key ? t->left : t->right;
    return t;
}
