#include "riskbound/report/plot.hpp"

#include <fmt/format.h>

#include "riskbound/interval/rational.hpp"
#include "riskbound/report/document.hpp"

namespace riskbound {
namespace {

constexpr double top_margin = 24;
constexpr double right_margin = 30;
constexpr double axis_room = 46;
constexpr double legend_row = 20;

std::string with_tip(const std::string& tag, const std::string& attributes,
                     const std::string& tip) {
  return tip.empty()
             ? fmt::format("<{} {}/>\n", tag, attributes)
             : fmt::format("<{0} {1}><title>{2}</title></{0}>\n", tag, attributes, escaped(tip));
}

std::string text_at(Point p, const std::string& text, const char* anchor, const char* colour,
                    const std::string& more = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}"{}>{}</text>)"
                     "\n",
                     p.x, p.z, anchor, colour, more, escaped(text));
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
  const double unit = std::pow(10, std::floor(std::log10((to - from) / 4)));
  const double count = (to - from) / unit;
  const double step = unit * (count > 20 ? 5 : (count > 10 ? 2 : 1));
  for (int k = 0; k < 20; ++k) {
    const double mark = (std::ceil(from / step) + k) * step;
    if (mark <= to) marks.push_back(mark);
  }
  return marks;
}

Plot::Plot(Axis across, Axis up, double height, double left_margin)
    : across_(std::move(across)),
      up_(std::move(up)),
      height_(height),
      left_(left_margin),
      legend_end_{left_margin, 0} {}

Plot Plot::map(const Rect& area, const std::string& across, const std::string& up,
               double stretch_across) {
  constexpr double room = full_width - 80 - right_margin;
  const double wide = (area.x1 - area.x0) / stretch_across;
  const double tall = area.z1 - area.z0;
  const double unit = std::max({wide / room, tall / 480, 1e-6}) * 1.12;  // for each pixel
  const double height = std::clamp(1.12 * tall / unit, 240.0, 480.0);
  const Point centre = area.centre();
  const double half_across = unit * room / 2 * stretch_across;
  Plot plot({across, centre.x - half_across, centre.x + half_across},
            {up, centre.z - unit * height / 2, centre.z + unit * height / 2}, height);
  plot.is_map_ = true;
  return plot;
}

Point Plot::pixel(Point at, bool stops_at_edge) const {
  const double beyond = stops_at_edge ? 0 : 1e4;
  return {left_ + std::clamp(across_.share_of(at.x), -beyond, 1 + beyond) *
                      (full_width - left_ - right_margin),
          top_margin + (1 - std::clamp(up_.share_of(at.z), -beyond, 1 + beyond)) * height_};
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
  labels_ += text_at({p.x + offset.x, p.z + offset.z + 4}, text, anchor, fill,
                     std::string_view(fill) == colour::white
                         ? ""
                         : R"( stroke="#fff" stroke-width="3" paint-order="stroke")");
}

void Plot::legend(const std::string& text, const char* fill) {
  const double wide = 36 + 6.8 * static_cast<double>(text.size());
  if (legend_end_.z == 0 || legend_end_.x + wide > full_width)
    legend_end_ = {left_, legend_end_.z + legend_row};
  const double y = top_margin + height_ + axis_room + legend_end_.z - 6;
  labels_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="12" height="12" fill="{}"/>)",
                         legend_end_.x, y - 10, fill) +
             text_at({legend_end_.x + 17, y}, text, "start", colour::ink);
  legend_end_.x += wide;
}

std::string Plot::svg(const std::string& description) const {
  const double bottom = top_margin + height_;
  const double right = full_width - right_margin;
  std::string text =
      fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">)"
                  "\n",
                  full_width, bottom + axis_room + legend_end_.z, escaped(description));
  for (const double tick : across_.ticks()) {
    const double x = pixel({tick, up_.from}).x;
    text += fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#e8ebf0"/>)", x, top_margin, bottom) +
            text_at({x, bottom + 16}, format_number(tick, 8), "middle", colour::ink);
  }
  text += text_at({(left_ + right) / 2, bottom + 36}, across_.title, "middle", colour::ink);
  if (!up_.title.empty()) {
    for (const double tick : up_.ticks()) {
      const double y = pixel({across_.from, tick}).z;
      text += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#e8ebf0"/>)", left_, y, right) +
              text_at({left_ - 6, y + 4}, format_number(tick, 8), "end", colour::ink);
    }
    text += text_at({-(top_margin + bottom) / 2, 14}, up_.title, "middle", colour::ink,
                    " transform=\"rotate(-90)\"");
  }
  const std::string frame = fmt::format(R"(x="{}" y="{}" width="{}" height="{}")", left_,
                                        top_margin, right - left_, height_);
  text += fmt::format(R"(<rect {} fill="none" stroke="{}"/>)"
                      "\n",
                      frame, colour::faint);
  // A nested picture cuts a map's shapes off at its frame.
  text += is_map_ ? fmt::format(R"(<svg {} viewBox="{} {} {} {}">)", frame, left_, top_margin,
                                right - left_, height_) +
                        marks_ + "</svg>\n"
                  : marks_;
  return text + labels_ + "</svg>\n";
}

}  // namespace riskbound
