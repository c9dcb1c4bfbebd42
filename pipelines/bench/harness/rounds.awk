# From lines of `name value`: a table of the samples that `expression` names, with a row for each
# round. A sample that was taken in fewer rounds than another is repeated from its first.

BEGIN {
  FS = "\t"
  for (k = split(expression, word, /[^[:alnum:]_]+/); k > 0; k--) wanted[word[k]]
}

$1 in wanted {
  if (!count[$1]) name[++names] = $1
  value[$1, count[$1]++] = $2
  if (count[$1] > rounds) rounds = count[$1]
}

END {
  for (k = 1; k <= names; k++) printf "%s%s", name[k], k < names ? FS : ORS
  for (round = 0; round < rounds; round++)
    for (k = 1; k <= names; k++)
      printf "%s%s", value[name[k], round % count[name[k]]], k < names ? FS : ORS
}
