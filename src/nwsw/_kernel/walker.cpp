#include "walker.hpp"

#include <charconv>
#include <utility>

namespace nwsw {

// A gap that costs nothing can tie with a free end. It then belongs to the overhang.
void Walker::drop_overhang() {
    if (runs_.empty()) return;
    const Run last = runs_.front();
    if (last.kind == down_kind() && costs_.free.down_end && end_.cell.column == across_.size)
        end_.cell.row -= last.length;
    else if (last.kind == across_kind() && costs_.free.across_end && end_.cell.row == down_.size)
        end_.cell.column -= last.length;
    else
        return;
    runs_.erase(runs_.begin());
}

Result Walker::finish() {
    Cell start = at_.cell;
    if (!costs_.local && !costs_.free.down_start) add({std::exchange(start.row, 0), down_kind()});
    if (!costs_.local && !costs_.free.across_start)
        add({std::exchange(start.column, 0), across_kind()});
    drop_overhang();

    Result result = {
        end_.score, start.row, end_.cell.row, start.column, end_.cell.column, 0, 0, similarities_,
        0,          {}};
    if (costs_.transposed) {
        std::swap(result.query_from, result.target_from);
        std::swap(result.query_to, result.target_to);
    }
    constexpr size_t longest_run = 20;
    if (cigar_.size() < runs_.size() * longest_run) cigar_.resize(runs_.size() * longest_run);
    char* out = cigar_.data();
    for (auto run = runs_.rbegin(); run != runs_.rend(); ++run) {
        result.length += run->length;
        result.identities += run->kind == '=' ? run->length : 0;
        result.gaps += run->kind == 'I' || run->kind == 'D' ? run->length : 0;
        out = std::to_chars(out, out + longest_run - 1, run->length).ptr;
        *out++ = run->kind;
    }
    result.cigar = runs_.empty() ? "*" : std::string(cigar_.data(), out);
    return result;
}

void Walker::add_paired_cells(std::vector<Cell>& cells) const {
    Cell cell = end_.cell;
    for (const Run& run : runs_) {
        for (int64_t step = 0; step < run.length; ++step) {
            if (run.kind == '=' || run.kind == 'X') cells.push_back(cell);
            cell.row -= run.kind != across_kind();
            cell.column -= run.kind != down_kind();
        }
    }
}

}  // namespace nwsw
