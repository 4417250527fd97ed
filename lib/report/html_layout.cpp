#include <fmt/format.h>

#include <algorithm>
#include <cfloat>

#include "riskbound/report/document.hpp"

namespace riskbound {
namespace {

constexpr std::string_view page_style = R"css(
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2330; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; line-height: 1.25; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid #c9cfd8; break-after: avoid; }
p, li { overflow-wrap: anywhere; }
p.verdict { padding: .7rem 1rem; border-left: .4rem solid var(--tone); background: #f4f6f9; break-inside: avoid; }
.complies { --tone: #17693a; } .exceeds { --tone: #b3261e; } .depends { --tone: #9a5b00; } .undecided { --tone: #555f70; }
p.verdict b { color: var(--tone); text-transform: uppercase; letter-spacing: .04em; margin-right: .4rem; }
td.verdict { color: var(--tone); font-weight: 600; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: .8rem 0; font-size: .88rem; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: .25rem 1rem .25rem 0; border-bottom: 1px solid #e1e5eb; }
th { border-bottom-color: #8a94a3; }
td.number, .whole { white-space: nowrap; }
tr { break-inside: avoid; }
th button { font: inherit; border: 0; background: none; padding: 0; cursor: pointer; text-align: left; color: inherit; }
th button::after { content: " \2195"; color: #8a94a3; }
th[aria-sort=ascending] button::after { content: " \2191"; } th[aria-sort=descending] button::after { content: " \2193"; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f6f9; padding: .6rem; }
figure { margin: 1.2rem 0; break-inside: avoid; }
figcaption, .details { color: #4a5464; font-size: .88rem; }
.details { white-space: pre-line; }
figure > svg { width: 100%; height: auto; font: 12px system-ui, sans-serif; }
svg .pick { cursor: pointer; }
@media print {
  body { margin: 0; max-width: none; font-size: 10.5pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  .scroll { overflow: visible; } table { font-size: 8pt; } th, td { padding-right: .5rem; }
  td.number { white-space: normal; } th button::after { content: ""; }
}
)css";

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

/// Escaped, and with no line break inside a number such as 4e-9.
std::string prose(const std::string& text) {
  std::string html;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start), text.size() - 1) + 1;
    const std::string word = text.substr(start, end - start);
    const bool is_number = word.find("e-") != std::string::npos &&
                           word.find_first_not_of("0123456789e-.,;:[] ") == std::string::npos;
    html += is_number ? "<span class=\"whole\">" + word.substr(0, word.find(' ')) +
                            (word.ends_with(' ') ? "</span> " : "</span>")
                      : escaped(word);
    start = end;
  }
  return html;
}

struct HtmlLayout {
  std::string operator()(const Heading& heading) const {
    return "<h2>" + escaped(heading.text) + "</h2>\n";
  }

  std::string operator()(const Paragraph& paragraph) const {
    if (paragraph.badge.empty()) return "<p>" + prose(paragraph.text) + "</p>\n";
    return fmt::format("<p class=\"verdict {0}\"><b>{0}</b> {1}</p>\n", escaped(paragraph.badge),
                       prose(paragraph.text));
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
    std::string html = fmt::format("<div class=\"scroll\"><table{}>\n<thead><tr>",
                                   table.is_sortable ? " class=\"sortable\"" : "");
    for (const std::string& header : table.headers) {
      html += "<th>" +
              (table.is_sortable ? "<button>" + escaped(header) + "</button>" : escaped(header)) +
              "</th>";
    }
    html += "</tr></thead>\n<tbody>\n";
    for (const auto& row : table.rows) {
      html += "<tr>";
      for (const Cell& cell : row) {
        std::string attributes;
        if (cell.is_number)
          attributes = fmt::format(R"( class="number" data-key="{}")",
                                   std::clamp(cell.sort_key, -DBL_MAX, DBL_MAX));
        if (cell.is_verdict)
          attributes =
              " class=\"verdict " + escaped(cell.text.substr(0, cell.text.find(' '))) + "\"";
        html += "<td" + attributes + ">" + escaped(cell.text) + "</td>";
      }
      html += "</tr>\n";
    }
    return html + "</tbody></table></div>\n";
  }

  std::string operator()(const Figure& figure) const {
    if (figure.svg.empty()) return "";
    const bool is_clickable = figure.svg.find("class=\"pick\"") != std::string::npos;
    return "<figure>\n" + figure.svg + "<figcaption>" + escaped(figure.caption) +
           "</figcaption>\n" +
           (is_clickable ? "<p class=\"details\" aria-live=\"polite\"></p>\n" : "") + "</figure>\n";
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
  std::string html = fmt::format(R"(<!DOCTYPE html>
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
)",
                                 escaped(document.title), page_style);
  for (const auto& block : document.blocks) html += std::visit(HtmlLayout{}, block);
  const bool needs_script = html.find("class=\"sortable\"") != std::string::npos;
  return html + (needs_script ? "<script>" + std::string(page_script) + "</script>\n" : "") +
         "</body>\n</html>\n";
}

}  // namespace riskbound
