/* The syntax of a case file: sections, keys and comments. */
#pragma once

#include "case/entries.h"

/* Adds the sections and keys of decoded text, which lies in the entries' pool and is cut up in
 * place. `origin` names the file in messages. */
bool ini_text_read(char *text, const char *origin, Entries *entries, Error *error);
