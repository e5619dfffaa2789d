# Writes the schema's operators and rules as C enums, so that the checker has no second list of their numbers.
/^enum (Op|Rule) / { name = $2; print "typedef enum {" }
name && $2 == "=" { print "    " $1 " = " $3 + 0 "," }
name && /^}/ { print "    " toupper(name) "_COUNT\n} " name ";"; name = "" }
