/* What both sides of a theorem write and its `ensures` leaves uncompared. The text decides this for variables. For the
 * heap, runs show what changes behind each reference that is compared. */
#include "prover/operators/random.h"
#include "prover/run/evaluate.h"
#include "prover/run/text/display.h"
#include "prover/warn/internal.h"

typedef enum { UNMENTIONED, ON_EACH_SIDE, RELATED } Attention;

/* How the mentions speak of the last value of a variable or field. With an `object` of that side, those that are about
 * another object do not count. */
static Attention attention(Subject *s, const Mention *mentions, Mention wanted, Side side, Value object)
{
    Attention most = UNMENTIONED;
    for (const Mention *mention = mentions; mention && most != RELATED; mention = mention->next) {
        if (mention->old || mention->steers || !mention_covers(mention, &wanted))
            continue;
        s->machine.work++;
        /* An image names the objects on the left, and is about their partners too. */
        if (!object.small || (mention->is_image && side == RIGHT) || !mention->variable ||
            !type_is_object(mention->variable->type) ||
            value_equal(object, value_of(&s->machine, &(Environment){.side = side}, mention->variable)))
            most = mention->unary ? ON_EACH_SIDE : RELATED;
    }
    return most;
}

static bool is_mentioned(Subject *s, const Mention *mentions, Mention wanted)
{
    return attention(s, mentions, wanted, LEFT, ZERO) != UNMENTIONED;
}

/* One field of the objects that a reference or region reaches. */
typedef struct {
    Mention field;
    bool *seen;      /* by object */
    Attention least; /* that the `ensures` pays to a value that the run has changed */
    uint64_t hash;   /* of the plain values that it speaks of on each side, in the order of the walk */
} Reach;

static void reach(Subject *s, Side side, Reach *r, const Type *type, Value value)
{
    const State *first = s->machine.run[side].first, *last = s->machine.run[side].now;
    for (uint32_t id = 0; type->kind == TYPE_REGION && region_next(value, &id);)
        reach(s, side, r, last->records[id].type, SMALL(id));
    if (!type_is_object(type) || !value.small || r->seen[value.small])
        return;
    r->seen[value.small] = true;
    const Record *record = &last->records[value.small];
    const Attention paid = attention(s, s->ensures, r->field, side, value);
    for (uint32_t slot = 0; slot < record->count && machine_spend(&s->machine, 1); slot++) {
        const Value held = record->slots[slot];
        if (g_str_equal(r->field.field, record->names ? record->names[slot]->head.name->text : "elems")) {
            if (!value_equal(held,
                             value.small < first->count ? first->records[value.small].slots[slot] : ZERO))
                r->least = MIN(r->least, paid);
            if (paid == ON_EACH_SIDE && type_is_plain(slot_type(record, slot)))
                r->hash = mix(r->hash, value_hash(held));
        }
        reach(s, side, r, slot_type(record, slot), held);
    }
}

/* Whether the code assigns the field through this very variable, which no sample need show. */
static bool assigns(const Mention *writes, const Term *variable, Mention field)
{
    for (const Mention *write = writes; write; write = write->next)
        if (write->variable == variable && !write->steers && mention_covers(write, &field))
            return true;
    return false;
}

static void examine_field(Subject *s, const Term *const references[2], const Value values[2],
                          const char *field)
{
    Machine *m = &s->machine;
    Reach r[2];
    const Mention wanted = {.field = field};
    bool is_assigned = attention(s, s->ensures, wanted, LEFT,
                                 type_is_object(references[LEFT]->type) ? values[LEFT] : ZERO) == UNMENTIONED;
    FOR_SIDES(side) {
        r[side] = (Reach){wanted, ARENA_NEW(&m->arena, bool, m->run[side].now->count), RELATED, 0};
        reach(s, side, &r[side], references[side]->type, values[side]);
        is_assigned &= assigns(s->writes[side], references[side], wanted);
    }
    /* What is said of each side alone may settle the values, so there they have to be seen to differ. */
    const Attention least = MIN(r[LEFT].least, r[RIGHT].least);
    const bool is_loose = least == ON_EACH_SIDE && r[LEFT].hash != r[RIGHT].hash && machine_spend(m, 0);
    if (!is_assigned && least != UNMENTIONED && !is_loose)
        return;
    g_autoptr(GString) reference = g_string_new(NULL);
    display_term(reference, m, references[LEFT]);
    g_autofree char *what =
        g_str_equal(field, "elems") ? g_strdup("cells") : g_strdup_printf("field %s", field);
    subject_warn(
        s,
        "the `ensures` of %s compares the reference %s, but not the %s that both sides write behind it; "
        "agree({p}`%s) does that for an object p",
        s->name, reference->str, what, field);
}

static void examine_pair(Subject *s, const Environment *env, const Term *left, const Term *right)
{
    const Term *references[2] = {left, right};
    Value values[2];
    FOR_SIDES(side) {
        Environment on = env_on(env, side), outer;
        values[side] = type_is_plain(left->type) ? UNKNOWN : value_of(&s->machine, &on, references[side]);
        if (!value_known(values[side]))
            return;
        /* A parameter of a relation goes by the name of its argument. */
        for (; term_is(references[side], OP_NAME) && env_binder(&on, references[side]); on = outer)
            references[side] = env_look_inside(&s->machine, &on, references[side], &outer);
    }
    for (guint i = 0; i < s->fields->len && machine_spend(&s->machine, 1); i++)
        examine_field(s, references, values, s->fields->pdata[i]);
}

/* Finds the references and regions that the formula compares. */
static void examine(Subject *s, const Environment *env, const Term *formula)
{
    Environment inner;
    const Op op = formula->head.op;
    if (!machine_spend(&s->machine, 1))
        return;
    if (op == OP_SAME)
        examine_pair(s, env, formula->child[LEFT], formula->child[RIGHT]);
    if (op == OP_RELATION)
        examine(s, &inner, env_look_inside(&s->machine, env, formula, &inner));
    for (size_t i = op == OP_IMPLIES || op == OP_ITE; i < formula->count; i++)
        if (op == OP_AGREE)
            examine_pair(s, env, formula->child[i], formula->child[i]);
        else if (op == OP_AND || op == OP_OR || op == OP_IMPLIES || op == OP_ITE || op == OP_LATER)
            examine(s, env, formula->child[i]);
}

void warn_uncompared_heap(Subject *s)
{
    const Environment env = clause_environment(&s->machine);
    for (size_t i = 0; s->fields->len && i < s->clauses->ensures.count; i++)
        examine(s, &env, s->clauses->ensures.items[i]);
}

static void examine_variable(Subject *s, const Term *left, const Term *right)
{
    const Mention variables[2] = {{.variable = left}, {.variable = right}};
    FOR_SIDES(side) {
        if (!is_mentioned(s, s->writes[side], variables[side]) ||
            is_mentioned(s, s->ensures, variables[side]))
            return;
        /* A global in a loop's test is a counter or a cursor, and no outcome. */
        for (const Mention *use = s->writes[side]; use && left->head.name->global == left; use = use->next)
            if (use->steers && left->type->kind != TYPE_TABLE && mention_covers(use, &variables[side]))
                return;
    }
    subject_warn(s, "both sides write %s, and the `ensures` of %s does not compare it", left->head.name->text,
                 s->name);
}

void warn_uncompared_variables(Subject *s)
{
    const Machine *m = &s->machine;
    FOR_SIDES(side)
        s->writes[side] = mentions_of(s, side, TERMS(m->proc[side]->body));
    for (const Mention *write = s->writes[LEFT]; write; write = write->next)
        if (write->field && !write->steers &&
            !g_ptr_array_find_with_equal_func(s->fields, write->field, g_str_equal, NULL) &&
            is_mentioned(s, s->writes[RIGHT], *write))
            g_ptr_array_add(s->fields, (char *)write->field);
    /* Where a proc is compared with itself, as in noninterference, only what starts out related should end so. */
    const bool is_one_proc = m->proc[LEFT] == m->proc[RIGHT];
    FOR_EACH(global, m->globals)
        if (!is_one_proc || attention(s, s->requires, (Mention){.variable = global}, LEFT, ZERO) == RELATED)
            examine_variable(s, global, global);
    const Terms left = m->proc[LEFT]->results, right = m->proc[RIGHT]->results;
    for (size_t i = 0; !is_one_proc && i < left.count; i++) {
        const Term *partner = left.count == right.count ? right.items[i] : NULL;
        FOR_EACH(result, right)
            partner = result->head.name == left.items[i]->head.name ? result : partner;
        if (partner)
            examine_variable(s, left.items[i], partner);
    }
}
