#include "gitbridge/text/unicode_forms.hpp"

#include <utf8proc.h>

#include <cstdlib>
#include <memory>

namespace stoa::git {

std::vector<std::string> in_unicode_form(std::vector<std::string> texts, UnicodeForm form) {
  const auto options = static_cast<utf8proc_option_t>(
      UTF8PROC_STABLE | (form == UnicodeForm::composed ? UTF8PROC_COMPOSE : UTF8PROC_DECOMPOSE));
  for (std::string& text : texts) {
    utf8proc_uint8_t* bytes = nullptr;
    const utf8proc_ssize_t size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                               std::ssize(text), &bytes, options);
    const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
    if (size >= 0) text.assign(reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size));
  }
  return texts;
}

}  // namespace stoa::git
