/* The solver's values, as a user would write them. */
#include "prover/smt/internal.h"
#include "prover/support/show.h"

static Z3_ast evaluated(Engine *engine, Z3_model model, const Term *term)
{
    Z3_ast value = NULL;
    return Z3_model_eval(engine->z3, model, translate(engine->translator, term), true, &value) ? value : NULL;
}

/* Objects are numbered as they are met, after null. */
static char *text_of(Engine *engine, Z3_ast value, const Type *type, GPtrArray *objects)
{
    if (type_is_reference(type)) {
        unsigned number;
        if (!g_ptr_array_find(objects, value, &number)) {
            number = objects->len;
            g_ptr_array_add(objects, value);
        }
        return number ? g_strdup_printf("object %u", number) : g_strdup("null");
    }
    const Term *term = type_is_plain(type) ? translate_back(engine->translator, value) : NULL;
    if (!term)
        return NULL;
    GString *text = g_string_new(NULL);
    show_term(text, term);
    return g_string_free(text, FALSE);
}

GPtrArray *engine_values(Engine *engine, const Context *context, const Term *goal, Terms terms)
{
    Z3_model model = query_model(engine, context, goal);
    if (!model)
        return NULL;
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) objects = g_ptr_array_new();
    g_ptr_array_add(objects, evaluated(engine, model, term_constant(engine->k, OP_NULL)));
    FOR_EACH(term, terms) {
        Z3_ast value = type_is_plain(term->type) || type_is_reference(term->type)
                           ? evaluated(engine, model, term)
                           : NULL;
        g_ptr_array_add(texts, value ? text_of(engine, value, term->type, objects) : NULL);
    }
    Z3_model_dec_ref(engine->z3, model);
    return texts;
}
