#include "riskbound/report/page_style.hpp"

#include <fmt/format.h>

namespace riskbound {
namespace {

// A proved verdict has a filled badge and a solid bar. A simulated one has neither, nor a colour,
// so the two differ on any printer.
constexpr std::string_view common_style = R"css(
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2330; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5em; line-height: 1.25; margin: 0 0 .2em; }
h2 { font-size: 1.15em; margin: 1.6em 0 .5em; border-bottom: 1px solid #c9cfd8; }
h2.part { font-size: 1.35em; margin-top: 2.4em; border-bottom: 3px solid #1c2330; }
h3 { font-size: 1em; margin: 1.2em 0 .2em; }
h2, h3, h2 + p:has(+ table, + pre) { break-after: avoid; }
h1, h2, h3, p, li, figcaption, .long { overflow-wrap: anywhere; }
p, ul { margin: .6em 0; }
ul { padding-left: 1.3em; }
code { font: .85em ui-monospace, monospace; color: #4a5464; }
.byline, figcaption, .details, .legend { color: #4a5464; font-size: .88em; }
.byline { margin: 0 0 1.2em; }
.complies, .complies + ul { --tone: #17693a; } .exceeds, .exceeds + ul { --tone: #b3261e; }
.depends, .depends + ul { --tone: #9a5b00; } .undecided, .undecided + ul, .mixed, .mixed + ul, .unchecked { --tone: #555f70; }
p.verdict, p.verdict + ul { border-left: .4em solid var(--tone); background: #f4f6f9; }
p.verdict { margin: .8em 0 0; padding: .6em .9em; break-inside: avoid; }
p.verdict + ul { margin: 0; padding: 0 .9em .6em 2.1em; break-before: avoid; }
.verdict b { border: 1px solid var(--tone); border-radius: .2em; padding: 0 .4em; color: #fff; background: var(--tone); }
p.verdict b { text-transform: uppercase; letter-spacing: .04em; margin-right: .4em; }
p.simulated, p.simulated + ul { border: 2px dashed #555f70; background: none; }
p.simulated:has(+ ul) { border-bottom: 0; } p.simulated + ul { border-top: 0; }
.verdict.simulated b { display: inline-block; border: 1px dashed #1c2330; color: inherit; background: none; font-style: italic; font-weight: 400; text-transform: none; letter-spacing: 0; }
table { border-collapse: collapse; margin: .5em 0; font-size: .88em; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: .25em 1em .25em 0; border-bottom: 1px solid #e1e5eb; }
th { border-bottom-color: #8a94a3; vertical-align: bottom; }
th code { display: block; font-weight: 400; }
.long { min-width: 8em; }
.whole, .short { white-space: nowrap; }
tr { break-inside: avoid; }
th button { font: inherit; border: 0; background: none; padding: 0; cursor: pointer; text-align: left; color: inherit; }
th button::after { content: "\A0\2195"; color: #8a94a3; }
th[aria-sort=ascending] button::after { content: "\A0\2191"; } th[aria-sort=descending] button::after { content: "\A0\2193"; }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f6f9; padding: .6em; }
figure { margin: 1.2em 0; break-inside: avoid; }
figure svg { font: 12px system-ui, sans-serif; }
figure > div > svg { display: block; width: 100%; height: auto; }
figure > .narrow { display: none; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.2em; list-style: none; margin: 0 0 .3em; padding: 0; }
.legend i { display: inline-block; width: .9em; height: .9em; margin-right: .4em; vertical-align: -.1em; }
.details { white-space: pre-line; }
.blanks { display: flex; flex-wrap: wrap; gap: 0 1.5em; margin-bottom: 2em; break-inside: avoid; }
.blanks p { flex: 100%; margin: 0; }
.blanks span { flex: 1 12em; margin-top: 3.2em; border-top: 1px solid #1c2330; color: #4a5464; font-size: .88em; }
svg .pick { cursor: pointer; }
@media screen and (max-width: 34rem) {
  body { margin: 1rem auto; }
  figure > .wide { display: none; } figure > .narrow { display: block; }
}
@media screen and (max-width: 48rem) {
  .long { min-width: 0; } .short { white-space: normal; }
  table.broad, .broad tbody, .broad.sortable thead { display: block; }
  .broad thead { display: none; }
  .broad tr { display: flex; flex-wrap: wrap; gap: .1em 1em; padding: .4em 0; border-bottom: 1px solid #8a94a3; }
  .broad th, .broad td { border: 0; padding: 0; min-width: 4em; overflow-wrap: anywhere; }
  .broad td:first-child { font-weight: 600; }
  .broad td:empty { display: none; }
  .broad td::before { content: attr(data-label); display: block; color: #4a5464; font-size: .85em; font-weight: 400; }
}
@media print {
  body { margin: 0; padding: 0; max-width: none; font-size: 9.5pt; line-height: 1.4; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  table { font-size: 8pt; } th, td { padding: .2em 1.1em .2em 0; }
  th button::after { content: ""; }
}
)css";

/// Users' text cannot end the string, nor the style sheet. A long one is cut between characters.
std::string css_string(std::string_view text, std::size_t most_characters) {
  std::string quoted = "\"";
  std::size_t characters = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0) != 0x80 && ++characters > most_characters) return quoted + "...\"";
    const bool is_plain = byte > 127 || std::isalnum(byte) != 0 || c == ' ';
    quoted += is_plain ? std::string(1, c) : fmt::format("\\{:x} ", byte);
  }
  return quoted + "\"";
}

}  // namespace

std::string page_style(const Document& document) {
  return std::string(common_style) + fmt::format(R"css(@page {{
  margin: 18mm 15mm; font: 8pt system-ui, sans-serif; color: #4a5464;
  @top-left {{ content: {}; }}
  @bottom-left {{ content: {}; }}
  @bottom-right {{ content: "Page " counter(page) " of " counter(pages); }}
}}
@page :first {{ @top-left {{ content: ""; }} }}
)css",
                                                 css_string(document.title, 160),
                                                 css_string(document.byline, 160));
}

}  // namespace riskbound
