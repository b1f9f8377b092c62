// Where functions and types start and end, in each family of languages.
#include <random>

#include <doctest/doctest.h>

#include "gitbridge/outline/definitions.hpp"

namespace stoa::test {
namespace {

/// Returns "NAME FIRST-LAST" for each definition, with commas between.
std::string outline_of(const std::string& path, const std::string& text) {
  const git::FileLines file(Text::of(text));
  const git::Language* language = git::language_of(path, file);
  if (language == nullptr) return "unknown";
  const git::Outline outline(file, *language);
  std::string all;
  for (const git::Definition& definition : outline.all()) {
    all += (all.empty() ? "" : ", ") + definition.name + ' ' + std::to_string(definition.lines.begin + 1) +
           '-' + std::to_string(definition.lines.end);
  }
  return all;
}

TEST_CASE("functions of C and C++") {
  CHECK(outline_of("a.c",
                   "static struct item *\nfind(char c,\n     int n)\n{\n\tif (c == '{') { /* } "
                   "*/\n\t\tputs(\"}\");\n\t}\n"
                   "\tfor_each(x) {\n\t}\n}\nint other(void);\n") == "find 2-10, other 11-11");
  CHECK(outline_of(
            "a.c",
            "void f(void) {\n#if A\n  if (a) {\n#else\n  if (b) {\n#endif\n  }\n}\n#define M(x) \\\n  x\n") ==
        "f 1-8, M 9-10");
  CHECK(outline_of("a.c", "int old(a)\n  int a;\n{\n  return a;\n}\n") == "old 1-5");
  CHECK(outline_of("a.h", "typedef struct {\n  int x;\n} point;\nstruct opt table[] = {\n  {1},\n};\n") ==
        "point 1-3, table 4-6");
  CHECK(outline_of("a.cpp",
                   "class A : public B {\n  A(int x)\n      : x_{x},\n        y_(1) {}\n  ~A() {}\n  bool "
                   "operator==(A) const { return R\"(})\"; }\n};\n"
                   "template <class T>\nT A::get() const {\n  return 1'000;\n}\n") ==
        "A 1-7, A 2-4, ~A 5-5, operator== 6-6, A::get 9-11");
  CHECK(outline_of("a.c", "void f(void)\n{\n\tOPEN {\n}\n\nvoid g(void)\n{\n}\n") == "f 1-4, g 6-8");
}

TEST_CASE("functions of other languages with braces") {
  CHECK(outline_of("A.java",
                   "@Deprecated(since = \"1\")\nclass A<T> extends B {\n  @Override public <U> List<U> "
                   "get(int a)\n      throws E {\n"
                   "    run(new Runnable() {\n      public void run() {}\n    });\n  }\n  abstract int "
                   "size();\n}\n") == "A 2-10, get 3-8, run 6-6, size 9-9");
  CHECK(outline_of("a.go",
                   "func (s *S) Get(n int) (interface{}, error) {\n\tcall(n)\n\tif n > 0 {\n\t}\n\treturn "
                   "`}\\`, nil\n}\n"
                   "func Any() interface{} {\n}\ntype S struct {\n}\n") == "Get 1-6, Any 7-8, S 9-10");
  CHECK(outline_of("a.rs",
                   "impl<'a> Show for T<'a> {\n    pub(crate) fn show<U>(&'a self)\n    where\n        U: "
                   "Copy,\n    {\n        r#\"}\"#;\n    }\n}\n") == "T 1-8, show 2-7");
  CHECK(
      outline_of("a.ts",
                 "export const load = async (n: number): Promise<void> => {\n  n.replace(/[}'/]/, "
                 "`${n}}`)\n}\nconst half = n => n / 2\n"
                 "class A {\n  get(n): { a: 1 } {\n    call(n)\n  }\n}\nexports.put = function (n) {\n}\n") ==
      "load 1-3, half 4-4, A 5-9, get 6-8, put 10-11");
  CHECK(outline_of("a.kt",
                   "fun half(n: Int) =\n  n / 2\nclass A(val x: Int) {\n  fun go() {\n    repeat(2) {\n    "
                   "}\n  }\n}\n") == "half 1-2, A 3-8, go 4-7");
  CHECK(outline_of("tool",
                   "#!/bin/sh\nusage () {\n\techo ${#x} $# 'it\\' # }\n\tcat <<-\\EOF\n\t}'\n\tEOF\n}\n") ==
        "usage 2-7");
}

TEST_CASE("functions that end by indentation or by a word") {
  CHECK(outline_of("a.py",
                   "class A:\n    @property\n    async def get(\n        self,\n    ):\n        text = "
                   "\"\"\"\ndef no():\n\"\"\"\n# aside\n\n"
                   "        return text\n\n    def put(self): ...\n") == "A 1-13, get 3-11, put 13-13");
  CHECK(outline_of("a.rb",
                   "module M\n  def self.ready?(n)\n    n.each do |k|\n    end\n  rescue E\n    0\n  end\n  "
                   "def short; end\nend\n") == "M 1-9, self.ready? 2-7, short 8-8");
  CHECK(outline_of("a.lua", "function M:go(n)\n  -- end\n  return n\nend\nlocal f = function()\nend\n") ==
        "M:go 1-4, f 5-6");
  CHECK(outline_of("notes.txt", "f() {\n}\n") == "unknown");
}

TEST_CASE("any text has an outline that lies within it") {
  const std::vector<std::string> pieces = {
      "f(", ")", "{",   "}",  "\n",  "\n  ", "def ", "class ", "func ",    "=",
      "=>", "'", "\"",  "/*", "<",   ">",    "#",    "::",     "operator", "\\",
      "`",  "/", "end", ";",  "R\"", "@",    "<<A",  ":",      "struct ",  "#define "};
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    std::string text;
    while (text.size() < 120) text += pieces[random() % pieces.size()];
    const git::FileLines file(Text::of(text));
    for (const char* path : {"a.cpp", "a.ts", "a.go", "a.rs", "a.py", "a.rb", "a.sh"}) {
      const git::Outline outline(file, *git::language_of(path, ""));
      for (const git::Definition& definition : outline.all())
        CHECK_MESSAGE((definition.lines.begin < definition.lines.end && definition.lines.end <= file.size()),
                      text);
    }
  }
}

}  // namespace
}  // namespace stoa::test
