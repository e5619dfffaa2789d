/* Templates for objects and regions: agreement, closure, membership, non-null and freshness. */
#include "prover/search/templates/makers.h"

enum { MAX_FIELDS = 8 };

static Terms first_fields(const Term *object)
{
    return list_first(fields_of(object), MAX_FIELDS);
}

/* The region variables of a side, and the regions whose images the specification takes. */
static Terms regions_of(const Templates *t, Side side)
{
    Search *s = t->s;
    const Terms variables = scene_variables(t->scene, side);
    Terms regions = {0}, images = {0};
    FOR_EACH(variable, variables)
        if (is_region(variable))
            list_add(s, &regions, variable);
    FOR_EACH(given, t->scene->givens)
        add_subterms(s, &images, given, OP_IMAGE);
    FOR_EACH(taken, images)
        if (!term_is(taken->child[0], OP_SET) && scene_sees(t->scene, on_side(s, side, taken->child[0])))
            list_add(s, &regions, taken->child[0]);
    return regions;
}

/* Variables, and the objects whose fields or cells the loop reads through a path. */
static Terms objects_of(const Templates *t, Side side)
{
    const Terms variables = scene_variables(t->scene, side);
    Terms objects = {0};
    FOR_EACH(variable, variables)
        if (is_pointer(variable))
            list_add(t->s, &objects, variable);
    const Terms reads = t->effort > EFFORT_LOW ? scene_reads(t->scene, side) : NO_TERMS;
    FOR_EACH(read, reads)
        if (term_is(read, OP_FIELD) && is_pointer(read))
            list_add(t->s, &objects, read);
    return objects;
}

/* The fields of the classes in view. */
static Terms all_fields(const Templates *t)
{
    Terms fields = {0};
    FOR_SIDES(side) {
        const Terms objects = objects_of(t, side);
        FOR_EACH(object, objects)
            list_add_all(t->s, &fields, first_fields(object));
        const Terms stored = t->scene->view[side] ? t->scene->view[side]->facts->stored : NO_TERMS;
        FOR_EACH(target, stored)
            if (term_is(target, OP_FIELD))
                list_add_all(t->s, &fields, first_fields(target->child[0]));
    }
    return list_first(fields, MAX_FIELDS);
}

static void add_object_facts(Templates *t, Side side, const Term *object, Terms objects, Terms regions)
{
    Search *s = t->s;
    Kernel *k = s->k;
    const Term *null = term_constant(k, OP_NULL);
    template_add_on(t, side, TERM(k, OP_NE, object, null));
    FOR_EACH(region, regions) {
        const Term *member = TERM(k, OP_IN, object, region);
        template_add_on(t, side, member);
        template_add_weaker(t, on_side(s, side, TERM(k, OP_OR, TERM(k, OP_EQ, object, null), member)),
                            on_side(s, side, member));
        if (t->effort > EFFORT_LOW)
            template_add_on(t, side, TERM(k, OP_NOT_IN, object, region));
    }
    if (!t->scene->entry && routine_facts(s, t->scene->routine[side])->allocates)
        template_add_on(t, side, TERM(k, OP_NOT_IN, object, TERM(k, OP_OLD, term_constant(k, OP_ALLOC))));
    FOR_EACH(other, objects) {
        if (other->type != object->type || list_place(objects, other) >= list_place(objects, object))
            continue;
        template_add_on(t, side, TERM(k, OP_EQ, object, other));
        template_add_on(t, side, TERM(k, OP_NE, object, other));
    }
    const Terms fields = first_fields(object);
    FOR_EACH(field, fields) {
        if (!is_pointer(field) || !term_is(object, OP_NAME))
            continue;
        template_add_on(t, side, TERM(k, OP_EQ, field_of(s, object, field), null));
        FOR_EACH(other, objects)
            if (other->type == field->type && other != object && term_is(other, OP_NAME))
                template_add_on(t, side, TERM(k, OP_EQ, field_of(s, object, field), other));
    }
}

static void add_region_facts(Templates *t, Side side, const Term *region, Terms regions, Terms fields)
{
    Search *s = t->s;
    Kernel *k = s->k;
    const Term *with_null = TERM(k, OP_UNION, region, TERM(k, OP_SET, term_constant(k, OP_NULL)));
    FOR_EACH(field, fields) {
        if (!is_pointer(field))
            continue;
        const Term *values = image_of(s, region, field->head.name),
                   *closed = on_side(s, side, TERM(k, OP_SUBSET, values, region));
        template_add(t, closed);
        template_add_weaker(t, on_side(s, side, TERM(k, OP_SUBSET, values, with_null)), closed);
    }
    if (!t->scene->entry && routine_facts(s, t->scene->routine[side])->allocates)
        template_add_on(t, side, TERM(k, OP_DISJOINT, region, TERM(k, OP_OLD, term_constant(k, OP_ALLOC))));
    FOR_EACH(other, regions) {
        if (other != region)
            template_add_on(t, side, TERM(k, OP_SUBSET, region, other));
        if (list_place(regions, other) < list_place(regions, region))
            template_add_on(t, side, TERM(k, OP_DISJOINT, region, other));
    }
}

static const Term *fresh_objects(Search *s)
{
    const Term *alloc = term_constant(s->k, OP_ALLOC);
    return TERM(s->k, OP_DIFFERENCE, alloc, TERM(s->k, OP_OLD, alloc));
}

/* One side is a link further along than the other. */
static void add_one_ahead(Templates *t, const Term *left, const Term *right)
{
    Search *s = t->s;
    const Terms fields = first_fields(left);
    FOR_EACH(field, fields) {
        if (field->type != left->type)
            continue;
        template_add_weaker(t, same_value(s, field_of(s, left, field), right), same_value(s, left, right));
        template_add_weaker(t, same_value(s, left, field_of(s, right, field)), same_value(s, left, right));
    }
}

static void add_region_agreements(Templates *t, Terms fields)
{
    Search *s = t->s;
    Terms regions = regions_of(t, LEFT);
    if (t->effort > EFFORT_LOW && !t->scene->entry && t->scene->view[LEFT] &&
        t->scene->view[LEFT]->facts->allocates) {
        list_add(s, &regions, fresh_objects(s));
        template_add(t, same_value(s, fresh_objects(s), fresh_objects(s)));
    }
    FOR_EACH(region, regions)
        FOR_EACH(field, fields)
            template_add_weaker(t, TERM(s->k, OP_AGREE, image_of(s, region, field->head.name)),
                                TERM(s->k, OP_AGREE, image_of(s, region, name_intern(s->k, "any"))));
}

/* Of the cells, and of the arrays or objects in them. */
static void add_cell_agreements(Templates *t, const Term *array)
{
    Search *s = t->s;
    const Type *element = array->type->element;
    const Term *cells = image_of(s, array, name_intern(s->k, "elems"));
    template_add(t, TERM(s->k, OP_AGREE, cells));
    if (element->kind == TYPE_ARRAY)
        template_add(t, TERM(s->k, OP_AGREE, image_of(s, cells, cells->head.name)));
    if (element->kind == TYPE_CLASS)
        FOR_EACH(field, element->declaration->parameters)
            template_add(t, TERM(s->k, OP_AGREE, image_of(s, cells, field->head.name)));
}

static bool are_like_variables(const Term *a, const Term *b)
{
    return a->type == b->type && term_is(a, OP_NAME) && term_is(b, OP_NAME);
}

static void add_object_agreements(Templates *t)
{
    Search *s = t->s;
    const Terms left = objects_of(t, LEFT), right = objects_of(t, RIGHT), *moving = t->scene->moving;
    const bool freely = t->effort > EFFORT_LOW;
    FOR_EACH(a, left) {
        if (is_array(a))
            add_cell_agreements(t, a);
        FOR_EACH(b, right)
            if (are_like_variables(a, b) &&
                (freely || (list_has(moving[LEFT], a) && list_has(moving[RIGHT], b))))
                add_one_ahead(t, a, b);
        const Terms fields = first_fields(a);
        FOR_EACH(b, right)
            if (a == b || (are_like_variables(a, b) && (freely || !list_has(right, a))))
                FOR_EACH(field, fields)
                    template_add(t, same_value(s, field_of(s, a, field), field_of(s, b, field)));
    }
}

void templates_for_heap(Templates *t)
{
    const Terms fields = all_fields(t);
    if (t->scene->seen == BOTH) {
        add_region_agreements(t, fields);
        add_object_agreements(t);
    }
    FOR_SIDES_OF(side, t->scene->running) {
        const Terms objects = objects_of(t, side), regions = regions_of(t, side);
        FOR_EACH(object, objects)
            add_object_facts(t, side, object, objects, regions);
        FOR_EACH(region, regions)
            add_region_facts(t, side, region, regions, fields);
    }
}
