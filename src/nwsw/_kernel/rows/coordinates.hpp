// Maps indices in an aligned sequence to positions in the input record that it was derived from, by
// taking a region, the reverse complement, a translation or several turns (end-to-end copies) of a
// circular sequence. This is the C++ counterpart of model/coordinates.py.
//
// Indices and offsets are 0-based, with half-open ranges. Positions are 1-based and inclusive.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace nwsw {

struct CoordinateMap {
    int64_t offset = 0;  // the record's residues before the point where the sequence begins
    int64_t step = 1;    // the record's residues per aligned one; negative on the minus strand
    int64_t circle_length =
        0;  // 0 if not circular; a circle begins at `offset` and has a step of 1

    bool is_minus() const { return step < 0; }
    // The reading frame as BLAST numbers it (1 to 3, or -1 to -3), or 0 if not translated.
    int64_t frame(int64_t record_length) const {
        if (std::abs(step) != 3) return 0;
        const int64_t before = is_minus() ? record_length - offset : offset;
        return (before % 3 + 1) * step / 3;
    }
    int64_t record_offset(int64_t index) const { return offset + step * index; }
    // The number of complete turns of the circle before an index.
    int64_t turn(int64_t index) const { return circle_length ? index / circle_length : 0; }

    // Brings a position beyond a circle's origin back into its first turn.
    int64_t wrapped(int64_t position) const {
        return circle_length ? offset + (position - offset + circle_length - 1) % circle_length + 1
                             : position;
    }

    // The first and last positions of a range on the forward strand, or 0 if it is empty.
    int64_t first(int64_t start, int64_t stop) const {
        return start == stop ? 0 : wrapped(std::min(record_offset(start), record_offset(stop)) + 1);
    }
    int64_t last(int64_t start, int64_t stop) const {
        return start == stop ? 0 : wrapped(std::max(record_offset(start), record_offset(stop)));
    }

    bool crosses_origin(int64_t start, int64_t stop) const {
        return start < stop && turn(start) != turn(stop - 1);
    }

    // Cuts a range of indices at each origin of the circle, and calls visit(turn, start, stop) for
    // every piece. An empty range (an insertion) at an origin belongs to the turn that ends there.
    template <class Visit>
    void split_at_origin(int64_t start, int64_t stop, Visit visit) const {
        // Most ranges lie in the first turn, and need no division.
        int64_t current = stop <= circle_length ? 0 : turn(std::min(start, stop - 1));
        for (;; ++current) {
            const int64_t end =
                circle_length ? std::min(stop, (current + 1) * circle_length) : stop;
            visit(current, start, end);
            if (end == stop) return;
            start = end;
        }
    }
};

}  // namespace nwsw
