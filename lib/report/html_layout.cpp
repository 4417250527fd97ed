#include <fmt/format.h>

#include <algorithm>
#include <cfloat>

#include "riskbound/report/page_style.hpp"

namespace riskbound {
namespace {

constexpr std::string_view page_script = R"js(
for (const table of document.querySelectorAll("table.sortable")) {
  const heads = [...table.tHead.rows[0].cells];
  heads.forEach((head, column) => head.addEventListener("click", () => {
    const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    heads.forEach((other) => other.removeAttribute("aria-sort"));
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const order = (a, b) => "key" in a.dataset && "key" in b.dataset
      ? a.dataset.key - b.dataset.key : a.textContent.localeCompare(b.textContent, undefined, {numeric: true});
    const rows = [...table.tBodies[0].rows].sort((a, b) => sign * order(a.cells[column], b.cells[column]));
    for (const row of rows) table.tBodies[0].append(row);
  }));
}
for (const mark of document.querySelectorAll("svg .pick")) {
  mark.addEventListener("click", () => {
    mark.closest("figure").querySelector(".details").textContent = mark.querySelector("title").textContent;
  });
}
)js";

/// Escaped, and with no line break inside a number such as 4e-9, nor inside an option.
std::string prose(const std::string& text) {
  std::string html;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start), text.size() - 1) + 1;
    const std::string word = text.substr(start, end - start);
    const bool is_number = word.find("e-") != std::string::npos &&
                           word.find_first_not_of("0123456789e-.,;:[] ") == std::string::npos;
    const bool is_option = word.starts_with("--") && word.size() < 20;
    html += is_number || is_option
                ? "<span class=\"whole\">" + escaped(word.substr(0, word.find(' '))) +
                      (word.ends_with(' ') ? "</span> " : "</span>")
                : escaped(word);
    start = end;
  }
  return html;
}

std::string with_name(const std::string& text, const std::string& name) {
  if (name.empty()) return prose(text);
  return (text.empty() ? "" : prose(text) + " ") + "<code>" + escaped(name) + "</code>";
}

std::size_t longest_word_in(const Cell& cell) {
  std::size_t longest = 0;
  std::size_t length = 0;
  for (const char c : cell.text + " " + cell.name) {
    length = c == ' ' ? 0 : length + 1;
    longest = std::max(longest, length);
  }
  return longest;
}

/// A short cell stays on one line. A long word may be broken anywhere, or it would push its table
/// off the sheet.
std::string wrapping_of(const Cell& cell, std::size_t columns) {
  const std::size_t room = 100 / std::max<std::size_t>(columns, 4);
  if (longest_word_in(cell) > room) return " class=\"long\"";
  const bool is_short = cell.text.size() <= (cell.is_number ? room : room / 2) && cell.name.empty();
  return is_short && cell.text.find(' ') != std::string::npos ? " class=\"short\"" : "";
}

/// Whether its columns are too wide for a phone, even with a word to a line.
bool is_broad(const Table& table) {
  constexpr std::size_t most_characters = 32;
  std::size_t across = 0;
  for (std::size_t i = 0; i < table.headers.size(); ++i) {
    std::size_t widest = longest_word_in(table.headers[i]);
    if (!table.header_names.empty()) widest = std::max(widest, table.header_names[i].size());
    for (const auto& row : table.rows) widest = std::max(widest, longest_word_in(row[i]));
    across += widest + 1;
  }
  return across > most_characters;
}

/// `label` stands above the cell where its row is stacked, on a phone.
std::string cell_html(const Cell& cell, const std::string& label, std::size_t columns) {
  std::string attributes = label.empty() ? "" : " data-label=\"" + escaped(label) + "\"";
  if (cell.is_verdict) {
    return fmt::format(R"(<td class="verdict {}{}"{}><b>{}</b></td>)",
                       escaped(cell.text.substr(0, cell.text.find(' '))),
                       cell.text.find("simulated") != std::string::npos ? " simulated" : "",
                       attributes, escaped(cell.text));
  }
  if (cell.is_number)
    attributes += fmt::format(R"( data-key="{}")", std::clamp(cell.sort_key, -DBL_MAX, DBL_MAX));
  return "<td" + attributes + wrapping_of(cell, columns) + ">" + with_name(cell.text, cell.name) +
         "</td>";
}

struct HtmlLayout {
  std::string operator()(const Heading& heading) const {
    return fmt::format("<{0}{1}>{2}</{0}>\n", heading.rank == Heading::Rank::table ? "h3" : "h2",
                       heading.rank == Heading::Rank::part ? " class=\"part\"" : "",
                       with_name(heading.text, heading.name));
  }

  std::string operator()(const Paragraph& paragraph) const {
    if (paragraph.badge.empty()) return "<p>" + prose(paragraph.text) + "</p>\n";
    return fmt::format("<p class=\"verdict {0}{1}\"><b>{0}{2}</b> {3}</p>\n",
                       escaped(paragraph.badge), paragraph.is_simulated ? " simulated" : "",
                       paragraph.is_simulated ? " (simulated)" : "", prose(paragraph.text));
  }

  std::string operator()(const BulletList& list) const {
    std::string html = "<ul>\n";
    for (const std::string& item : list.items) html += "<li>" + prose(item) + "</li>\n";
    return html + "</ul>\n";
  }

  std::string operator()(const Verbatim& verbatim) const {
    return "<pre>" + escaped(verbatim.text) + "</pre>\n";
  }

  std::string operator()(const Table& table) const {
    const bool is_stacked = is_broad(table);
    std::string html =
        fmt::format("<table class=\"{}{}\">\n<thead><tr>", is_stacked ? "broad" : "slim",
                    table.is_sortable ? " sortable" : "");
    for (std::size_t i = 0; i < table.headers.size(); ++i) {
      const std::string header =
          with_name(table.headers[i], table.header_names.empty() ? "" : table.header_names[i]);
      html += fmt::format("<th{}>{}</th>", wrapping_of(table.headers[i], table.headers.size()),
                          table.is_sortable ? "<button>" + header + "</button>" : header);
    }
    html += "</tr></thead>\n<tbody>\n";
    for (const auto& row : table.rows) {
      html += "<tr>";
      for (std::size_t i = 0; i < row.size(); ++i)
        html += cell_html(row[i], is_stacked ? table.headers[i] : "", row.size());
      html += "</tr>\n";
    }
    return html + "</tbody></table>\n";
  }

  std::string operator()(const Figure& figure) const {
    if (figure.svg.empty()) return "";
    const bool is_clickable = figure.svg.find("class=\"pick\"") != std::string::npos;
    return fmt::format(
        "<figure>\n{}<div class=\"wide\">{}</div>\n<div class=\"narrow\">{}</div>\n"
        "<figcaption>{}</figcaption>\n{}</figure>\n",
        figure.title.text.empty() ? "" : (*this)(figure.title), figure.svg, figure.narrow_svg,
        prose(figure.caption),
        is_clickable ? "<p class=\"details\" aria-live=\"polite\"></p>\n" : "");
  }

  std::string operator()(const Blanks& blanks) const {
    std::string html = "<div class=\"blanks\">\n<p>" + prose(blanks.statement) + "</p>\n";
    for (const std::string& label : blanks.labels) html += "<span>" + escaped(label) + "</span>\n";
    return html + "</div>\n";
  }
};

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    switch (c) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      case '"':
        safe += "&quot;";
        break;
      case '\'':
        safe += "&#39;";
        break;
      default:
        safe += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    }
  }
  return safe;
}

std::string as_html(const Document& document) {
  std::string html =
      fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
<p class="byline">{2}</p>
)",
                  escaped(document.title), page_style(document), escaped(document.byline));
  for (const auto& block : document.blocks) html += std::visit(HtmlLayout{}, block);
  const bool needs_script = html.find(" sortable\">") != std::string::npos;
  return html + (needs_script ? "<script>" + std::string(page_script) + "</script>\n" : "") +
         "</body>\n</html>\n";
}

}  // namespace riskbound
