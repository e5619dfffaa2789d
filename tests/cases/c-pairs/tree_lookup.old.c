#include <stddef.h>

struct tree {
    int key;
    struct tree *left, *right;
};

struct tree *f(struct tree *t, int key)
{
    if (t == NULL || t->key == key)
        return t;
    if (key < t->key)
        return f(t->left, key);
    return f(t->right, key);
}
