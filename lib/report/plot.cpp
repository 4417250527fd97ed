#include "riskbound/report/plot.hpp"

#include <fmt/format.h>

#include "riskbound/interval/rational.hpp"
#include "riskbound/report/document.hpp"
#include "riskbound/report/svg_text.hpp"

namespace riskbound {
namespace {

constexpr double top_margin = 10;
constexpr double side_margin = 20;
constexpr double map_margin = 72;
constexpr double tick_room = 26;

double left_margin_for(const Axis& up) {
  if (up.title.empty()) return side_margin;
  double widest = 0;
  for (const double tick : up.ticks()) widest = std::max(widest, text_width(up.text_of(tick)));
  return widest + 26;
}

std::string with_tip(const std::string& tag, const std::string& attributes,
                     const std::string& tip) {
  return tip.empty()
             ? fmt::format("<{} {}/>\n", tag, attributes)
             : fmt::format("<{0} {1}><title>{2}</title></{0}>\n", tag, attributes, escaped(tip));
}

}  // namespace

std::string stroke(const char* colour, double width, bool dashed) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}"{})", colour, width,
                     dashed ? R"( stroke-dasharray="6 4")" : "");
}

std::string fill(const char* colour, double opacity) {
  return fmt::format(
      R"(fill="{0}" fill-opacity="{1}" fill-rule="evenodd" stroke="{0}" stroke-width="0.8")",
      colour, opacity);
}

Axis Axis::holding(std::string title, const std::vector<double>& values, bool is_log,
                   double most_decades) {
  double least = infinity;
  double most = -infinity;
  for (const double x : values) {
    if (!(std::abs(x) < 1e300) || (is_log && x < 1e-305)) continue;
    least = std::min(least, is_log ? std::log10(x) : x);
    most = std::max(most, is_log ? std::log10(x) : x);
  }
  if (least > most) least = most = 0;
  if (is_log) {
    return {std::move(title), std::pow(10, std::floor(std::max(least, most - most_decades) - 0.05)),
            std::pow(10, std::ceil(most + 0.05)), true};
  }
  const double margin =
      std::max({(most - least) / 20, std::abs(most) * 1e-6, most == least ? 0.5 : 1e-300});
  return {std::move(title), least == 0 ? 0 : least - margin, most + margin, false};
}

double Axis::share_of(double x) const {
  if (is_log)
    return x > 0 ? (std::log(x) - std::log(from)) / (std::log(to) - std::log(from)) : -infinity;
  return (x - from) / (to - from);
}

std::vector<double> Axis::ticks() const {
  std::vector<double> marks;
  if (is_log) {
    const auto first = static_cast<int>(std::lround(std::log10(from)));
    const auto last = static_cast<int>(std::lround(std::log10(to)));
    for (int power = last; power >= first; power -= 1 + (last - first) / 10) {
      marks.push_back(std::pow(10, power));
      if (last - first <= 2 && power < last)
        marks.insert(marks.end(), {2 * marks.back(), 5 * marks.back()});
    }
    return marks;
  }
  const double end = std::min(to, last_tick);
  const double unit = std::pow(10, std::floor(std::log10((end - from) / 4)));
  const double count = (end - from) / unit;
  const double step = unit * (count > 20 ? 5 : (count > 10 ? 2 : 1));
  for (int k = 0; k < 20; ++k) {
    const double mark = (std::ceil(from / step) + k) * step;
    if (mark <= end) marks.push_back(mark);
  }
  return marks;
}

std::string Axis::text_of(double tick) const {
  return format_number((is_complement ? 1 - tick : (is_negated ? -tick : tick)) + 0.0, 8);
}

Plot::Plot(Axis across, Axis up, double width, double height)
    : across_(std::move(across)),
      up_(std::move(up)),
      width_(width),
      height_(height),
      left_(left_margin_for(up_)) {}

Plot Plot::map(const Rect& area, Axis across, Axis up, double width, double stretch_across) {
  constexpr double least_height = 250;
  constexpr double most_height = 420;
  const double room = width - map_margin - side_margin;
  const double wide = (area.x1 - area.x0) / stretch_across;
  const double tall = area.z1 - area.z0;
  const double unit = std::max({wide / room, tall / most_height, 1e-6}) * 1.12;  // for each pixel
  const double height = std::clamp(1.12 * tall / unit, least_height, most_height);
  const Point centre = area.centre();
  across.from = centre.x - unit * room / 2 * stretch_across;
  across.to = 2 * centre.x - across.from;
  up.from = centre.z - unit * height / 2;
  up.to = 2 * centre.z - up.from;
  Plot plot(std::move(across), std::move(up), width, height);
  plot.left_ = map_margin;
  plot.is_map_ = true;
  return plot;
}

Point Plot::pixel(Point at, bool stops_at_edge) const {
  const double beyond = stops_at_edge ? 0 : 1e4;
  const double up = std::clamp(up_.share_of(at.z), -beyond, 1 + beyond);
  return {left_ + std::clamp(across_.share_of(at.x), -beyond, 1 + beyond) *
                      (width_ - left_ - side_margin),
          top_margin + (up_.is_reversed ? up : 1 - up) * height_};
}

void Plot::path(const std::vector<Path>& paths, bool closed, const std::string& style,
                const std::string& tip) {
  std::string data;
  for (const Path& points : paths) {
    std::string last;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point p = pixel(points[i], !is_map_);
      const std::string place = fmt::format("{:.1f} {:.1f}", p.x, p.z);
      if (place != last) data += (i == 0 ? "M" : "L") + (last = place);
    }
    if (closed) data += 'Z';
  }
  if (!data.empty()) marks_ += with_tip("path", "d=\"" + data + "\" " + style, tip);
}

void Plot::bar(const Rect& area, const char* fill, const std::string& tip) {
  const Point low = pixel({area.x0, area.z0});
  const Point high = pixel({area.x1, area.z1});
  const double wide = std::max(high.x - low.x, 3.0);
  const double tall = std::max(low.z - high.z, area.z0 == 0 ? 0.0 : 3.0);
  marks_ += with_tip(
      "rect",
      fmt::format(R"(x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}")",
                  (low.x + high.x - wide) / 2, (low.z + high.z - tall) / 2, wide, tall, fill),
      tip);
}

void Plot::dot(Point at, double radius, const char* fill, const std::string& tip,
               bool is_clickable) {
  const Point p = pixel(at, !is_map_);
  marks_ += with_tip("circle",
                     fmt::format(R"(cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}"{})", p.x, p.z, radius,
                                 fill, is_clickable ? R"( stroke="#fff" class="pick")" : ""),
                     tip);
}

void Plot::label(Point at, const std::string& text, const char* anchor, Point offset,
                 const char* fill) {
  const Point p = pixel(at);
  labels_ += SvgText(text, {p.x + offset.x, p.z + offset.z}, anchor, width_)
                 .markup(fill, std::string_view(fill) != colour::white);
}

bool Plot::name_point(Point at, const std::string& text, const char* fill) {
  const Point p = pixel(at);
  const double tall = SvgText::height_of(text, width_);
  for (const double offset : {-tall, 16.0, -tall - SvgText::line, 16 + SvgText::line}) {
    const SvgText name(text, {p.x, p.z + offset}, "middle", width_);
    const Rect box = name.bounds();
    if (box.z0 < 0 || box.z1 > top_margin + height_ ||
        std::ranges::any_of(names_, [&](const Rect& other) { return other.meets(box); }))
      continue;
    names_.push_back(box);
    labels_ += name.markup(fill, true);
    return true;
  }
  return false;
}

void Plot::legend(const std::string& text, const char* fill) {
  legend_ += fmt::format(
      "<li>{}{}</li>", fill == nullptr ? "" : fmt::format(R"(<i style="background:{}"></i>)", fill),
      escaped(text));
}

std::string Plot::axes() const {
  const double bottom = top_margin + height_;
  const double right = width_ - side_margin;
  std::vector<double> ticks = across_.ticks();
  std::ranges::sort(ticks);
  double widest = 0;
  double nearest = infinity;
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    widest = std::max(widest, text_width(across_.text_of(ticks[i])));
    if (i > 0) nearest = std::min(nearest, pixel({ticks[i], 0}).x - pixel({ticks[i - 1], 0}).x);
  }
  const auto stride = static_cast<std::size_t>((widest + 8) / std::max(nearest, 1.0)) + 1;
  const auto zero = static_cast<std::size_t>(std::ranges::find(ticks, 0.0) - ticks.begin());
  std::string text;
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    const double x = pixel({ticks[i], up_.from}).x;
    text += fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#e8ebf0"/>)", x, top_margin, bottom);
    if (i % stride == (zero < ticks.size() ? zero % stride : 0))
      text += SvgText(across_.text_of(ticks[i]), {x, bottom + 12}, "middle", width_)
                  .markup(colour::ink);
  }
  text += SvgText(across_.title, {(left_ + right) / 2, bottom + tick_room + 6}, "middle", width_)
              .markup(colour::ink);
  if (up_.title.empty()) return text;
  for (const double tick : up_.ticks()) {
    const double y = pixel({across_.from, tick}).z;
    text += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#e8ebf0"/>)", left_, y, right) +
            SvgText(up_.text_of(tick), {left_ - 6, y}, "end", width_).markup(colour::ink);
  }
  return text +
         fmt::format(
             R"svg(<text x="{:.1f}" y="13" text-anchor="middle" fill="{}" transform="rotate(-90)">{}</text>)svg",
             -(top_margin + bottom) / 2, colour::ink, escaped(up_.title));
}

std::string Plot::svg(const std::string& description) const {
  const double wide = width_ - side_margin - left_;
  const std::string frame =
      fmt::format(R"(x="{}" y="{}" width="{}" height="{}")", left_, top_margin, wide, height_);
  // A nested picture cuts a map's shapes off at its frame.
  const std::string marks = is_map_ ? fmt::format(R"(<svg {} viewBox="{} {} {} {}">{}</svg>)",
                                                  frame, left_, top_margin, wide, height_, marks_)
                                    : marks_;
  return fmt::format(
      R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)"
      "\n"
      R"({}<rect {} fill="none" stroke="{}"/>{}{}</svg>{})",
      width_, top_margin + height_ + tick_room + SvgText::height_of(across_.title, width_) + 2,
      escaped(description), axes(), frame, colour::faint, marks, labels_,
      legend_.empty() ? "" : "<ul class=\"legend\">" + legend_ + "</ul>");
}

}  // namespace riskbound
