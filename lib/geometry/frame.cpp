#include "riskbound/geometry/frame.hpp"

#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/GeodesicLine.hpp>
#include <numbers>

namespace riskbound {
namespace {

constexpr double mean_radius = 6371008.8;  // m
constexpr double degree = std::numbers::pi / 180;
constexpr double longest_edge =
    20000;  // m; such a geodesic bends by about 0.1 m, 100 km off the track

const GeographicLib::Geodesic& earth() { return GeographicLib::Geodesic::WGS84(); }

}  // namespace

// Solves the right triangle on a sphere, moves the foot there, and repeats from the new foot.
Point Frame::to_frame(LatLon place) const {
  double x = 0;
  double z = 0;
  for (int step = 0; step < 30; ++step) {
    LatLon foot = site_;
    double track = azimuth_;
    if (x != 0)
      earth().Direct(site_.latitude, site_.longitude, azimuth_, x, foot.latitude, foot.longitude,
                     track);
    double distance = 0;
    double bearing = 0;
    double arrival = 0;
    earth().Inverse(foot.latitude, foot.longitude, place.latitude, place.longitude, distance,
                    bearing, arrival);
    const double angle = (bearing - track) * degree;
    const double arc = distance / mean_radius;
    // Near the track's poles the foot is ill-defined, and the first guess serves.
    const bool near_pole = std::abs(std::sin(arc) * std::sin(angle)) > 0.995;
    const double move = mean_radius * std::atan2(std::sin(arc) * std::cos(angle), std::cos(arc));
    z = mean_radius * std::asin(std::sin(arc) * std::sin(angle));
    x += move;
    if (std::abs(move) < 1e-4 || near_pole) break;
  }
  return {x, z};
}

LatLon Frame::to_earth(Point point) const {
  LatLon foot;
  double track = 0;
  earth().Direct(site_.latitude, site_.longitude, azimuth_, point.x, foot.latitude, foot.longitude,
                 track);
  LatLon place;
  earth().Direct(foot.latitude, foot.longitude, track + 90, point.z, place.latitude,
                 place.longitude);
  return place;
}

Path Frame::to_frame(const std::vector<LatLon>& path, bool closed) const {
  Path points;
  const auto append = [&](Point p) {
    constexpr double circumference = 2 * std::numbers::pi * mean_radius;
    if (!points.empty()) p.x -= circumference * std::round((p.x - points.back().x) / circumference);
    points.push_back(p);
  };
  for (std::size_t i = 0; i < path.size(); ++i) {
    append(to_frame(path[i]));
    if (i + 1 == path.size() && !closed) break;
    const LatLon& next = path[(i + 1) % path.size()];
    const double span =
        std::abs(next.latitude - path[i].latitude) + std::abs(next.longitude - path[i].longitude);
    if (span * degree * mean_radius * 1.01 < longest_edge) continue;
    const auto edge =
        earth().InverseLine(path[i].latitude, path[i].longitude, next.latitude, next.longitude);
    const int pieces = static_cast<int>(std::ceil(edge.Distance() / longest_edge));
    for (int k = 1; k < pieces; ++k) {
      LatLon between;
      edge.Position(edge.Distance() * k / pieces, between.latitude, between.longitude);
      append(to_frame(between));
    }
  }
  return points;
}

double distance_between(LatLon a, LatLon b) {
  double distance = 0;
  earth().Inverse(a.latitude, a.longitude, b.latitude, b.longitude, distance);
  return distance;
}

}  // namespace riskbound
