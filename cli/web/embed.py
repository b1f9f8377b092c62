"""embed.py PAGE.html FILE...: prints a C++ source that holds the page, with its style and scripts inside."""
import sys
from pathlib import Path

page, *parts = map(Path, sys.argv[1:])
text = page.read_text("utf-8")
for suffix, tag in ((".css", "style"), (".js", "script")):
    content = "".join(part.read_text("utf-8") for part in parts if part.suffix == suffix)
    text = text.replace(f"<{tag}></{tag}>", f'<{tag} nonce="NONCE">\n{content}</{tag}>')
numbers = ",".join(map(str, text.encode()))
print(f'''#include "cli/web/page.hpp"
static constexpr unsigned char page_bytes[] = {{{numbers}}};
std::string_view stoa::web::page() {{
  return {{reinterpret_cast<const char*>(page_bytes), sizeof page_bytes}};
}}''')
