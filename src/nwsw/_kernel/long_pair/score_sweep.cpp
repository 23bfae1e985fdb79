// Fills a matrix from a top row of given scores with the striped kernel. See score_sweep.hpp.
#include "long_pair/score_sweep.hpp"

#include <algorithm>
#include <stdexcept>

namespace nwsw {
namespace {

SequenceView view_of(const std::string& text) {
    return {reinterpret_cast<const uint8_t*>(text.data()), int64_t(text.size())};
}

}  // namespace

ScoreSweep::ScoreSweep(const Scheme& scheme, std::string_view query, std::string_view target,
                       std::vector<Score> start_scores, bool continues_gap,
                       std::vector<Cell> forbidden, const SimdBuild& build, int threads)
    : padded_query_(std::string(query.substr(0, 1)).append(query)),
      target_(target),
      score_unit_(scheme.score_unit),
      costs_(scheme.costs(/*transposed=*/false)),
      worker_{build, /*memory=*/0, control_, Shortcuts::when_faster, threads},
      sweeper_(costs_, view_of(padded_query_), view_of(target_), worker_) {
    if (query.empty() || start_scores.empty() || start_scores.size() > target.size() + 1)
        throw std::invalid_argument("a sweep needs a query, and start scores that fit its target");
    for (Score& score : start_scores) score = score / score_unit_ + (score % score_unit_ > 0);
    limit_rises(start_scores);
    fill_top_row(start_scores, continues_gap);
    if (!costs_.local) return;

    for (const BoundaryCell& cell : row_.cells) local_starts_.push_back(cell.best);
    local_ends_ = local_starts_;
    costs_.local_columns = {local_starts_.data(), local_ends_.data()};
    for (Cell& cell : forbidden) ++cell.row;
    std::sort(forbidden.begin(), forbidden.end(), [](Cell a, Cell b) { return a.row > b.row; });
    sweeper_.forbid(forbidden);
}

// In an ordinary row, a score exceeds an earlier one by at most one gap opening penalty plus, for
// each column between them, what is gained by aligning a query residue there instead of inserting
// it. The kernel's choice of lane width relies on that. This raises the scores until it holds.
void ScoreSweep::limit_rises(std::vector<Score>& scores) const {
    std::vector<Score> max_gain(size_t(costs_.alphabet_size));
    for (const int query_code : distinct_codes(costs_, view_of(padded_query_)))
        for (int code = 0; code < costs_.alphabet_size; ++code)
            max_gain[size_t(code)] =
                std::max(max_gain[size_t(code)],
                         costs_.substitution[query_code * costs_.alphabet_size + code] +
                             costs_.down_gap[query_code]);
    Score lowest = minus_infinity;
    for (size_t column = scores.size() - 1; column > 0; --column) {
        lowest = std::max(lowest, scores[column] - std::abs(costs_.opening)) -
                 max_gain[size_t(target_code(column - 1))];
        scores[column - 1] = std::max(scores[column - 1], lowest);
    }
}

// Each cell is a start, or is reached from an earlier start: by a deletion, or for free.
void ScoreSweep::fill_top_row(const std::vector<Score>& start_scores, bool continues_gap) {
    const Score insertion_opening =
        continues_gap ? std::min<Score>(costs_.opening, 0) : costs_.opening;
    row_ = {/*number=*/1, /*first=*/0, {}};
    row_.cells.reserve(target_.size() + 1);
    Score carried = minus_infinity;
    for (size_t column = 0; column <= target_.size(); ++column) {
        const Score start = column < start_scores.size() ? start_scores[column] : minus_infinity;
        const Score best = std::max(start, carried);
        row_.cells.push_back({best, best - insertion_opening});
        if (has_free_target_ends())
            carried = best;
        else if (column < target_.size())
            carried =
                std::max(carried, start - costs_.opening) - costs_.across_gap[target_code(column)];
    }
}

bool ScoreSweep::advance() {
    constexpr int64_t cells_at_once = 100'000'000;
    const auto last_row = int64_t(padded_query_.size()), columns = int64_t(target_.size());
    for (int64_t cells = 0; cells < cells_at_once && row_.number < last_row;) {
        const int64_t rows =
            std::min(std::max(sweeper_.strip_rows(columns), sweeper_.max_strip_rows()),
                     last_row - row_.number);
        sweeper_.sweep(row_, rows, columns, /*best=*/nullptr);
        cells += rows * columns;
    }
    return row_.number < last_row;
}

std::vector<Score> ScoreSweep::end_scores(size_t count) const {
    std::vector<Score> scores;
    Score score = minus_infinity;
    for (size_t column = 0; column < row_.cells.size(); ++column) {
        const Score here = costs_.local ? local_ends_[column] : row_.cells[column].best;
        score = has_free_target_ends() ? std::max(score, here) : here;
        if (column + count >= row_.cells.size()) scores.push_back(score * score_unit_);
    }
    return scores;
}

}  // namespace nwsw
