// Fills a whole dynamic programming matrix in which an alignment may start in many columns, each
// with a starting score of its own, and gives the best score that ends in each column. The searches
// on circular targets use this to bound the scores of many starts at once (dp/start_bounds.py).
//
// The query runs along the rows, and the target along the columns. If the target's ends are free,
// or the alignment is local, a start or an end in one column also counts for all later columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "long_pair/row_sweeper.hpp"
#include "scheme.hpp"

namespace nwsw {

class ScoreSweep {
  public:
    // `start_scores` is for the first columns, and may not be empty. A start score that lies far
    // below a later one is raised, so that neighbouring cells stay close enough for narrow SIMD
    // lanes. With `continues_gap`, an insertion at the very start pays no opening penalty.
    // `forbidden` holds the cells that a local alignment may not align.
    ScoreSweep(const Scheme& scheme, std::string_view query, std::string_view target,
               std::vector<Score> start_scores, bool continues_gap, std::vector<Cell> forbidden,
               const SimdBuild& build, int threads);

    // Fills some more rows, which takes a fraction of a second. Returns whether any are left.
    bool advance();

    // Returns the scores of the last `count` columns, after all the rows have been filled.
    std::vector<Score> end_scores(size_t count) const;

  private:
    void limit_rises(std::vector<Score>& scores) const;
    void fill_top_row(const std::vector<Score>& start_scores, bool continues_gap);
    bool has_free_target_ends() const { return costs_.local || costs_.free_ends.across_start; }
    int target_code(size_t index) const { return costs_.code[uint8_t(target_[index])]; }

    // `RowSweeper` fills row 0 itself. So the query is preceded by a residue that is never read,
    // and the top row is number 1.
    const std::string padded_query_;
    const std::string target_;
    const Score score_unit_;
    Costs costs_;
    JobControl control_;
    Worker worker_;
    RowSweeper sweeper_;
    DpRow row_;
    std::vector<Score> local_starts_, local_ends_;
};

}  // namespace nwsw
