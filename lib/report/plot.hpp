#pragma once
// A small SVG canvas with axes.

#include <string>
#include <vector>

#include "riskbound/geometry/shape.hpp"

namespace riskbound {

namespace colour {
inline constexpr const char* ink = "#1c2330";
inline constexpr const char* white = "#fff";
inline constexpr const char* faint = "#c9cfd8";
inline constexpr const char* grey = "#6f7a8b";
inline constexpr const char* blue = "#1f5fa8";
inline constexpr const char* red = "#b3261e";
inline constexpr const char* amber = "#d98e04";
inline constexpr const char* green = "#17693a";
inline constexpr const char* purple = "#7b3fa0";
}  // namespace colour

struct Axis {
  std::string title;
  double from = 0;
  double to = 1;
  bool is_log = false;
  bool is_reversed = false;     ///< an upright axis whose values grow downward
  bool is_negated = false;      ///< an upright axis whose ticks show minus their values
  bool is_complement = false;   ///< an upright axis whose ticks show 1 minus their values
  double last_tick = infinity;  ///< of a linear axis that has other things beyond its values

  /// Holds the finite values, with a margin. A log axis ignores those that are not positive, and
  /// shows at most `most_decades` below the largest.
  static Axis holding(std::string title, const std::vector<double>& values, bool is_log,
                      double most_decades = 14);

  /// 0 at `from` and 1 at `to`.
  [[nodiscard]] double share_of(double x) const;
  [[nodiscard]] std::vector<double> ticks() const;
  [[nodiscard]] std::string text_of(double tick) const;
};

/// Its methods take data coordinates as Points: x across, and z up.
class Plot {
 public:
  /// An axis with no title is not drawn. Sizes are in pixels: `width` is that of the whole picture,
  /// and `height` that of its frame.
  Plot(Axis across, Axis up, double width, double height);

  /// The axes get one scale, and hold `area`.
  static Plot map(const Rect& area, Axis across, Axis up, double width, double stretch_across = 1);

  /// `style` is SVG attributes. `tip` is shown on hover. Values beyond an axis stop at its end.
  void path(const std::vector<Path>& paths, bool closed, const std::string& style,
            const std::string& tip = "");
  void bar(const Rect& area, const char* fill, const std::string& tip = "");
  void dot(Point at, double radius, const char* fill, const std::string& tip = "",
           bool is_clickable = false);
  /// `anchor` is start, middle or end. The offset is in pixels. A label is wrapped and moved so
  /// that all of it is in the picture.
  void label(Point at, const std::string& text, const char* anchor, Point offset = {},
             const char* fill = colour::ink);
  /// Names a point of a map, above or below it. False if other names leave no room.
  bool name_point(Point at, const std::string& text, const char* fill = colour::ink);
  /// With no `fill`, the text stands alone.
  void legend(const std::string& text, const char* fill);

  [[nodiscard]] const Axis& across() const { return across_; }
  [[nodiscard]] const Axis& up() const { return up_; }
  [[nodiscard]] Point pixel(Point at, bool stops_at_edge = true) const;
  /// The picture, and under it the legend.
  [[nodiscard]] std::string svg(const std::string& description) const;

 private:
  [[nodiscard]] std::string axes() const;

  Axis across_;
  Axis up_;
  double width_;
  double height_;
  double left_;
  bool is_map_ = false;
  std::string marks_;
  std::string labels_;
  std::vector<Rect> names_;  ///< in pixels
  std::string legend_;
};

std::string stroke(const char* colour, double width, bool dashed = false);
std::string fill(const char* colour, double opacity);

}  // namespace riskbound
