// Where aligned letters lie in the user's record: the twin of model/coordinates.py.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace nwsw {

struct CoordinateMap {
    int64_t offset = 0, step = 1, circle_length = 0;

    bool is_minus() const { return step < 0; }
    int64_t frame(int64_t record_length) const {
        if (std::abs(step) != 3) return 0;
        const int64_t before = is_minus() ? record_length - offset : offset;
        return (before % 3 + 1) * step / 3;
    }
    int64_t record_offset(int64_t index) const { return offset + step * index; }
    int64_t turn(int64_t index) const { return circle_length ? index / circle_length : 0; }

    int64_t wrapped(int64_t position) const {
        return circle_length ? offset + (position - offset + circle_length - 1) % circle_length + 1
                             : position;
    }

    int64_t first(int64_t start, int64_t stop) const {
        return start == stop ? 0 : wrapped(std::min(record_offset(start), record_offset(stop)) + 1);
    }
    int64_t last(int64_t start, int64_t stop) const {
        return start == stop ? 0 : wrapped(std::max(record_offset(start), record_offset(stop)));
    }

    bool crosses_origin(int64_t start, int64_t stop) const {
        return start < stop && turn(start) != turn(stop - 1);
    }
};

}  // namespace nwsw
