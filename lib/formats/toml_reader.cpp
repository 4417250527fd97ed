#include <toml++/toml.h>

#include <utility>

#include "riskbound/expression/load_watch.hpp"
#include "riskbound/formats/entry.hpp"
#include "riskbound/formats/text.hpp"

namespace riskbound {
namespace {

constexpr int deepest_toml = 32;
constexpr std::size_t longest_copied_key = 200;

class TomlConverter {
 public:
  TomlConverter(std::string_view text, std::string file) : file_(std::move(file)) {
    for (std::size_t start = 0; start <= text.size();) {
      const std::string_view line = text.substr(start, text.find('\n', start) - start);
      lines_.push_back(line);
      start += line.size() + 1;
    }
  }

  Entry convert(const toml::node& node, const std::string& key, int depth) {
    count_load_steps();
    Entry entry{
        Entry::Kind::text, key, "", {}, {file_, static_cast<int>(node.source().begin.line)}};
    entry.start = {node.source().begin.line, node.source().begin.column};
    entry.end = {node.source().end.line, node.source().end.column};
    if (depth > deepest_toml) entry.fail("keys and lists may nest at most 32 deep");
    if (const toml::table* table = node.as_table()) {
      entry.kind = Entry::Kind::table;
      std::vector<std::pair<const toml::key*, const toml::node*>> members;
      for (const auto& [name, value] : *table) members.emplace_back(&name, &value);
      std::ranges::stable_sort(members, [](const auto& a, const auto& b) {
        return a.first->source().begin < b.first->source().begin;
      });
      for (const auto& [name, value] : members)
        entry.items.push_back(convert(*value, std::string(name->str()), depth + 1));
    } else if (const toml::array* array = node.as_array()) {
      entry.kind = Entry::Kind::list;
      entry.items.reserve(array->size());
      // Each item has a copy, for its messages, so a long key would fill the memory.
      const std::string shown = key.size() > longest_copied_key ? "the list" : key;
      for (const toml::node& item : *array) entry.items.push_back(convert(item, shown, depth + 1));
    } else if (const auto* string = node.as_string()) {
      entry.text = string->get();
    } else if (const auto* boolean = node.as_boolean()) {
      entry.kind = Entry::Kind::boolean;
      entry.text = boolean->get() ? "true" : "false";
    } else if (const auto* integer = node.as_integer()) {
      entry.kind = Entry::Kind::number;
      entry.text = std::to_string(integer->get());
    } else if (const auto* floating = node.as_floating_point()) {
      entry.kind = Entry::Kind::number;
      entry.text = typed_decimal(node.source().begin);
      check_typed(entry, floating->get());
    } else {
      entry.fail(in_quotes(key) + " is a date or a time of day; write it in quotes");
    }
    return entry;
  }

 private:
  /// The parser gives only the nearest double, so the decimal is read again from the text.
  std::string typed_decimal(const toml::source_position& position) {
    if (position.line != cursor_.line || position.column < cursor_.column) {
      cursor_ = {position.line, 1};
      rest_ = lines_.at(position.line - 1);
    }
    for (; cursor_.column < position.column && !rest_.empty();
         ++cursor_.column) {  // columns count characters
      do {
        rest_.remove_prefix(1);
      } while (!rest_.empty() && (static_cast<unsigned char>(rest_.front()) & 0xC0) == 0x80);
    }
    std::string typed(rest_.substr(0, rest_.find_first_not_of("0123456789+-._eE")));
    std::erase(typed, '_');
    return typed;
  }

  static void check_typed(const Entry& entry, double parsed) {
    if (!std::isfinite(parsed)) entry.fail(in_quotes(entry.key) + " must be a finite number");
    if (!enclose(entry.number()).contains(parsed))
      entry.fail("this number could not be read exactly; write it in quotes");
  }

  std::string file_;
  std::vector<std::string_view> lines_;
  toml::source_position cursor_{0, 0};
  std::string_view rest_;
};

/// What a word processor or a spreadsheet may have done to the line.
std::string advice_on(std::string_view text, std::size_t line) {
  for (; line > 1; --line) text.remove_prefix(std::min(text.find('\n') + 1, text.size()));
  text = text.substr(0, text.find('\n'));
  if (text.find("\u201C") != std::string_view::npos ||
      text.find("\u201D") != std::string_view::npos)
    return ". Use straight quotes (\"), not curly ones";
  const std::size_t equals = text.find('=');
  if (text.find('(') < std::min(equals, text.find_first_of("\"'")) &&
      equals != std::string_view::npos)
    return ". A function's name and arguments go in quotes, as in \"harm(dose)\" = \"...\"";
  if (equals == std::string_view::npos || text.find_first_of("\"'") != std::string_view::npos)
    return "";
  if (trimmed(text.substr(0, equals)).find(' ') != std::string_view::npos)
    return ". Write a key with underscores, not spaces";
  return ". A value with a unit, a formula or a decimal comma goes in quotes, as in \"7.58 m\"";
}

/// Turns typographic minus signs and spaces outside quotes into their plain forms. It also refuses
/// long dotted keys, on which the parser recurses with no limit of its own.
std::string plain_outside_quotes(std::string_view text, const std::string& file) {
  std::string plain;
  int dots = 0;
  std::string_view quote;
  while (!text.empty()) {
    std::size_t length = 1;
    if (!quote.empty()) {
      if (text.starts_with(quote)) length = std::exchange(quote, {}).size();
      if (quote.starts_with('"') && text.starts_with('\\')) length = 2;
    } else if (text.starts_with('#')) {
      length = text.find('\n');
    } else if (text.starts_with('"') || text.starts_with('\'')) {
      quote = text.substr(0, text.starts_with("\"\"\"") || text.starts_with("'''") ? 3 : 1);
      length = quote.size();
    } else if (text.starts_with("\u2212") || text.starts_with("\u2013") ||
               text.starts_with("\u00A0")) {
      const bool is_space = text.starts_with("\u00A0");
      plain += is_space ? ' ' : '-';
      text.remove_prefix(is_space ? 2 : 3);
      continue;
    } else if (text.starts_with('\n') || text.starts_with(',') || text.starts_with('=')) {
      dots = 0;
    } else if (text.starts_with('.') && ++dots > deepest_toml) {
      throw InputError({file, 1 + static_cast<int>(std::ranges::count(plain, '\n'))},
                       "keys and lists may nest at most 32 deep");
    }
    plain += text.substr(0, length);
    text.remove_prefix(std::min(length, text.size()));
  }
  return plain;
}

}  // namespace

Entry parse_toml(std::string_view text, const std::string& file) {
  const std::string plain = plain_outside_quotes(text, file);
  try {
    return TomlConverter(plain, file).convert(toml::parse(plain), "", 0);
  } catch (const toml::parse_error& error) {
    const auto line = error.source().begin.line;
    throw InputError({file, static_cast<int>(line)},
                     "not valid TOML: " + printable(error.description()) + advice_on(plain, line));
  }
}

}  // namespace riskbound
