/* C leaves open the order in which operands are evaluated. The translation goes from left to right, which is right
 * only if no operand writes what another reads or writes. If two may do so directly, with no sequence point near,
 * then it is undefined behaviour when they do, and gets a check. Any other conflict is refused. */
#include "prover/import/translate/translate.h"

void order_note(Body *b, const char *name, bool is_write, const Place *place)
{
    const char *offsets = !is_write ? "" : g_str_equal(name, MEM_BLOCK) ? MEM_OFFSET : text("%s'at", name);
    for (guint i = 0; is_write && place && i < b->accesses->len; i++) {
        Access *earlier = &g_array_index(b->accesses, Access, i);
        const Place *other = earlier->place;
        earlier->is_sequenced |=
            other && (mentions(other->at.text, offsets) || mentions(other->at.text, name) ||
                      (other->block.text && mentions(other->block.text, name)));
    }
    const Access access = {name, is_write, .place = place ? keep_copy(place, sizeof *place) : NULL};
    g_array_append_val(b->accesses, access);
}

void order_sequence(Body *b, guint first)
{
    for (guint i = first; i < b->accesses->len; i++)
        g_array_index(b->accesses, Access, i).is_sequenced = true;
}

static void separate(Body *b, Access one, Access other)
{
    Expr apart = truth(false);
    if (one.place && other.place) {
        apart = operate(one.place->at, "!=", other.place->at);
        if (!one.place->name && !g_str_equal(one.place->block.text, other.place->block.text))
            apart = operate(operate(one.place->block, "!=", other.place->block), "||", apart);
    }
    if (is_exactly(apart, 0) || ((one.is_sequenced || other.is_sequenced) && apart.low == 0))
        refuse(b, "an expression whose value may depend on the order of evaluation");
    if (apart.low == 0)
        check(b, apart, FAULT_SEQUENCE);
}

static void compare_all(Body *b, const Node *node, guint first, guint middle, bool is_store)
{
    for (guint i = first; node->has_effect && i < middle; i++) {
        const Access one = g_array_index(b->accesses, Access, i);
        /* A store comes after the values of its operands, and so after their reads and calls. */
        for (guint j = middle; j < b->accesses->len && (!is_store || (one.is_write && one.place)); j++) {
            const Access other = g_array_index(b->accesses, Access, j);
            if ((is_store ? other.is_write : one.is_write || other.is_write) &&
                g_str_equal(one.name, other.name))
                separate(b, one, other);
        }
    }
}

void order_check(Body *b, const Node *node, guint first, guint middle)
{
    compare_all(b, node, first, middle, false);
}

void order_check_store(Body *b, const Node *node, guint first, guint middle)
{
    compare_all(b, node, first, middle, true);
}
