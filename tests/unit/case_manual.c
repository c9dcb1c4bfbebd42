/* docs/case.md against the code. Run from the root of the project. */
#include <string.h>

#include "base/text.h"
#include "case/value.h"
#include "case/vocabulary.h"
#include "check.h"
#include "equations/systems.h"

static const char *manual(void) {
  static char text[1 << 16];
  FILE *file = fopen("docs/case.md", "r");
  if (!CHECK(file, "cannot open docs/case.md")) return "";
  text[fread(text, 1, sizeof text - 1, file)] = '\0';
  fclose(file);
  return text;
}

static const char *type_text(const Key *key) {
  static const char *const texts[] = {[KEY_WORD] = "word",
                                      [KEY_CHOICE] = "",
                                      [KEY_TEXT] = "text",
                                      [KEY_PERIODICITY] = "NAME:NAME,",
                                      [KEY_WHOLE] = "whole number",
                                      [KEY_POINTS] = "points",
                                      [KEY_NUMBER] = "number",
                                      [KEY_INTEGER] = "whole number",
                                      [KEY_VECTOR] = "1 to 3 numbers",
                                      [KEY_COUNTS] = "1 to 3 whole numbers",
                                      [KEY_INTERVAL] = "2 ascending numbers",
                                      [KEY_SEQUENCE] = "ascending numbers",
                                      [KEY_FORMULA] = "formula in x, y, z",
                                      [KEY_FORMULA_IN_TIME] = "formula in x, y, z, t",
                                      [KEY_FLUX] = "formula in u",
                                      [KEY_SOURCE] = "formula in x, y, z, t and the solution"};
  return texts[key->type];
}

static const char *expected_rows(Section section, Pool *pool) {
  const char *rows = "";
  static KeyTable keys;
  Error unused;
  key_table_start(&keys);
  system_keys(&keys, NULL, &unused);
  for (const Key *key = keys.key; key < keys.key + keys.count; key++) {
    if (key->section != section) continue;
    const char *fallback = key->fallback ? key->fallback : "";
    RangeText range = range_text(key);
    char *const values = pool_format(pool, "%s %s", type_text(key), range.text);
    rows = pool_format(pool, "%s| `%s` | %s | %s | %s |\n", rows, key->name,
                       key->required ? "required" : fallback, text_trim(values), key->meaning);
  }
  return rows;
}

TEST(each_section_has_its_table_of_keys) {
  const char *text = manual();
  Pool pool = {0};
  for (Section section = SECTION_MODEL; section < SECTION_COUNT; section++) {
    const char *heading = strstr(text, pool_format(&pool, "\n### `[%s", section_name(section)));
    const char *rows = heading ? strstr(heading, "\n| `") : NULL;
    const char *expected = expected_rows(section, &pool);
    const size_t length = strlen(expected);
    CHECK(rows && !strncmp(rows + 1, expected, length) && rows[1 + length] != '|',
          "[%s] should have the rows\n%s", section_name(section), expected);
  }
  pool_release(&pool);
}

TEST(each_name_of_the_formulas_is_listed) {
  const char *text = manual();
  Pool pool = {0};
  for (int k = 0; k < FUNCTION_COUNT; k++)
    CHECK(strstr(text, pool_format(&pool, "`%s`", FUNCTIONS[k].name)) ||
              strstr(text, pool_format(&pool, "`%s(", FUNCTIONS[k].name)),
          "%s", FUNCTIONS[k].name);
  pool_release(&pool);
}

TEST(each_example_is_a_valid_case) {
  static const char fence[] = "```ini\n";
  const char *example = strstr(manual(), fence);
  REQUIRE(example, "there is no example");
  for (; example; example = strstr(example, fence)) {
    example += strlen(fence);
    Error error;
    Case *settings =
        case_parse(example, strcspn(example, "`"), "example", (Overrides){0}, system_keys, &error);
    CHECK(settings, "%s", error.message);
    case_destroy(settings);
  }
}
