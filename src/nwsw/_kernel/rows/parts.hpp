// Cutting an alignment at its target's origin: the twin of model/parts.py.
#pragma once

#include <algorithm>
#include <deque>
#include <utility>

#include "rows/fields.hpp"

namespace nwsw {

class OriginSplitter {
  public:
    // Those that pair any letters, the longest first. They last until the next call.
    std::vector<RowPath> cut(const RowPath& path, CoordinateMap circle) {
        parts_.clear();
        cigars_.clear();
        int64_t i = path.query_from, j = path.target_from, origin = 0;
        for_each_run(path.cigar, [&](int64_t size, char kind) {
            for (int64_t taken; size; size -= taken) {
                if (j >= origin) {
                    finish_part();
                    origin = j + circle.circle_length - j % circle.circle_length;
                }
                taken = kind == 'I' ? size : std::min(size, origin - j);
                add(taken, kind, i, j);
                if (kind != 'D') i += taken;
                if (kind != 'I') j += taken;
            }
        });
        finish_part();
        std::stable_sort(parts_.begin(), parts_.end(),
                         [](const RowPath& a, const RowPath& b) { return a.length > b.length; });
        return parts_;
    }

  private:
    // A part reaches from its first pair to its last, so gaps wait until a pair follows them.
    void add(int64_t size, char kind, int64_t i, int64_t j) {
        const bool is_pair = kind != 'I' && kind != 'D';
        if (!open_.length) {
            if (!is_pair) return;
            open_.query_from = i;
            open_.target_from = j;
            cigars_.emplace_back();
        }
        RowText& cigar = cigars_.back();
        cigar.add_number(size);
        cigar.add(kind);
        if (!is_pair) {
            waiting_gaps_ += size;
            return;
        }
        open_.query_to = i + size;
        open_.target_to = j + size;
        open_.length += waiting_gaps_ + size;
        open_.gaps += std::exchange(waiting_gaps_, 0);
        open_.similarities = open_.identities += kind == '=' ? size : 0;
        open_.missing += kind == 'M' ? size : 0;
        cigar_size_ = cigar.size();
    }

    void finish_part() {
        if (open_.length) {
            open_.cigar = {cigars_.back().begin(), cigar_size_};
            parts_.push_back(open_);
        }
        open_ = {};
        waiting_gaps_ = 0;
    }

    std::vector<RowPath> parts_;
    std::deque<RowText> cigars_;
    RowPath open_ = {};
    int64_t waiting_gaps_ = 0;
    size_t cigar_size_ = 0;
};

}  // namespace nwsw
