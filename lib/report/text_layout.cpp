#include <algorithm>

#include "riskbound/report/document.hpp"

namespace riskbound {
namespace {

constexpr std::size_t line_length = 100;
constexpr std::size_t badge_width = 11;

std::size_t characters_in(std::string_view text) {
  return std::ranges::count_if(
      text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0) != 0x80; });
}

std::string wrapped(const std::string& first_indent, std::string_view text) {
  std::string lines = first_indent;
  std::size_t column = first_indent.size();
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    if (column > first_indent.size()) {
      const bool fits = column + 1 + characters_in(word) <= line_length;
      lines += fits ? " " : "\n" + std::string(first_indent.size(), ' ');
      column = fits ? column + 1 : first_indent.size();
    }
    lines += word;
    column += characters_in(word);
  }
  return lines + "\n";
}

struct TextLayout {
  std::string operator()(const Heading& heading) const {
    return heading.text + "\n" +
           std::string(std::min(characters_in(heading.text), line_length), '-') + "\n";
  }

  std::string operator()(const Paragraph& paragraph) const {
    std::string badge = paragraph.badge;
    if (badge.empty()) return wrapped("", paragraph.text);
    if (paragraph.is_simulated)
      return badge + " (simulated):\n" + wrapped(std::string(badge_width, ' '), paragraph.text);
    badge.append(": ").resize(badge_width, ' ');
    return wrapped(badge, paragraph.text);
  }

  std::string operator()(const BulletList& list) const {
    std::string text;
    for (const std::string& item : list.items) text += wrapped("  - ", item);
    return text;
  }

  std::string operator()(const Verbatim& verbatim) const { return "  " + verbatim.text + "\n"; }

  std::string operator()(const Table& table) const {
    std::vector<std::vector<Cell>> rows = {{table.headers.begin(), table.headers.end()}};
    rows.insert(rows.end(), table.rows.begin(), table.rows.end());
    std::vector<std::size_t> widths(table.headers.size());
    for (const auto& row : rows) {
      for (std::size_t i = 0; i < row.size(); ++i)
        widths[i] = std::max(widths[i], characters_in(row[i].text));
    }
    std::string text;
    for (const auto& row : rows) {
      for (std::size_t i = 0; i < row.size(); ++i)
        text += "  " + row[i].text + std::string(widths[i] - characters_in(row[i].text), ' ');
      text.erase(text.find_last_not_of(' ') + 1);
      text += '\n';
    }
    return text;
  }

  std::string operator()(const Figure& /*figure*/) const { return ""; }

  std::string operator()(const Blanks& blanks) const {
    std::string text = wrapped("", blanks.statement);
    for (const std::string& label : blanks.labels) text += "\n" + label + ":\n";
    return text;
  }
};

}  // namespace

std::string as_text(const Document& document) {
  std::string text = wrapped("", document.title);
  bool after_heading = false;
  for (const auto& block : document.blocks) {
    const std::string part = std::visit(TextLayout{}, block);
    if (part.empty()) continue;
    text += (after_heading || std::holds_alternative<BulletList>(block) ? "" : "\n") + part;
    after_heading = std::holds_alternative<Heading>(block);
  }
  return text;
}

}  // namespace riskbound
