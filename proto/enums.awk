# Writes the schema's kinds of declaration, operators and rules as C enums, so that the checker has no second list of
# their numbers.
/^enum (DeclarationKind|Op|Rule) / { name = $2; print "typedef enum {" }
name && $2 == "=" { print "    " $1 " = " $3 + 0 ","; prefix = substr($1, 1, index($1, "_")) }
name && /^}/ { print "    " prefix "COUNT\n} " name ";"; name = "" }
