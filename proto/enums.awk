# Writes the schema's enums in C, so that the checker has no second list of their numbers or of the rules.
/^enum (DeclarationKind|Op|Rule|TypeKind) / { name = $2; print "typedef enum {" }
name && $2 == "=" { print "    " $1 " = " $3 + 0 ","; prefix = substr($1, 1, index($1, "_")) }
name && /^}/ { print (name == "TypeKind" ? "" : "    " prefix "COUNT\n") "} " name ";"; name = "" }

# RULE_FIELD_UPD is called FieldUpd, and its function is rule_field_upd. RULE_R_WH is called rWh, and its function is
# rule_r_wh. But a rule with a unary twin, by its name or as "a form of" it, has the twin's function.
/^  \/\/ Validity\.$/ { logic = "VALIDITY" }
/^  \/\/ Region logic\.$/ { logic = "UNARY" }
name == "Rule" && $2 == "=" && $3 + 0 {
    count = split(tolower(substr($1, 6)), words, "_")
    title = ""
    for (i = 1; i <= count; i++)
        title = title (words[i] == "r" ? "r" : toupper(substr(words[i], 1, 1)) substr(words[i], 2))
    twin = / a form of / ? $NF : "RULE_" substr($1, 8)
    owner = words[1] == "r" && twin in seen ? twin : $1
    seen[$1]
    rows = rows " \\\n    X(" $1 ", \"" title "\", " tolower(owner) ", " (words[1] == "r" ? "RELATIONAL" : logic) ")"
    if (owner == $1)
        functions = functions (functions ? ", " : "") tolower(owner)
}
END { print "#define RULE_TABLE(X)" rows "\n#define RULE_FUNCTIONS " functions }
