#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "bubblecover/geometry/grid.hpp"

namespace bubblecover {

/// A set of a grid's cells, run-length encoded along x. Its memory grows with the set's surface and
/// the number of rows, not with the number of cells.
class CellRuns {
 public:
  /// The cells from `begin` up to, but without, `end`.
  struct Run {
    int begin;
    int end;

    friend bool operator==(const Run&, const Run&) = default;
  };

  /// Collects runs in any order. They may overlap.
  class Builder {
   public:
    template <int Dim>
    explicit Builder(const Grid<Dim>& grid) : width_(grid.shape[0]), rows_(grid.rows()) {}

    /// `row` is the index of the row's first cell divided by the grid's width.
    void add(std::size_t row, int begin, int end) {
      if (!entries_.empty() && entries_.back().row == row && entries_.back().run.end == begin) {
        entries_.back().run.end = end;
      } else if (begin < end) {
        entries_.push_back({row, {begin, end}});
      }
    }

    /// Adds the cells of a row for which `holds(x)` is true.
    template <class Holds>
    void add_where(std::size_t row, Holds holds) {
      for (int x = 0; x < width_; ++x) {
        const int begin = x;
        while (x < width_ && holds(x)) ++x;
        if (x > begin) add(row, begin, x);
      }
    }

    CellRuns build() &&;

   private:
    struct Entry {
      std::size_t row;
      Run run;
    };

    int width_;
    std::size_t rows_;
    std::vector<Entry> entries_;
  };

  CellRuns() = default;

  /// The cells for which `holds(index)` is true.
  template <int Dim, class Holds>
  static CellRuns where(const Grid<Dim>& grid, Holds holds) {
    Builder builder(grid);
    for (std::size_t row = 0; row < grid.rows(); ++row) {
      builder.add_where(row, [&](int x) { return holds(row * grid.shape[0] + x); });
    }
    return std::move(builder).build();
  }

  /// In order, and never touching each other.
  std::span<const Run> row(std::size_t number) const {
    return std::span(runs_).subspan(starts_[number], starts_[number + 1] - starts_[number]);
  }

  bool contains(std::size_t row_number, int x) const {
    const std::span<const Run> runs = row(row_number);
    const auto found = std::ranges::upper_bound(runs, x, {}, &Run::end);
    return found != runs.end() && found->begin <= x;
  }

  bool operator[](std::size_t index) const {
    return contains(index / width_, static_cast<int>(index % width_));
  }

  std::size_t count() const;
  CellRuns complement() const;

  friend bool operator==(const CellRuns&, const CellRuns&) = default;

  template <class Archive>
  void archive(Archive& members) {
    members(width_, starts_, runs_);
  }

 private:
  int width_ = 1;
  /// The index of each row's first run, and then the total number of runs.
  std::vector<std::size_t> starts_{0};
  std::vector<Run> runs_;
};

}  // namespace bubblecover
