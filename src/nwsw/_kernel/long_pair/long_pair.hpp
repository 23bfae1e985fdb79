// One pair of any length, in bounded memory.
//
// 1. A chain of shared words, or else a beam, finds the score of some real alignment.
// 2. One sweep over the cells that could match that score finds the best end, and saves rows.
// 3. The path is traced back through those rows.
#pragma once

#include <optional>

#include "long_pair/descent.hpp"

namespace nwsw {

class LongPair {
  public:
    LongPair(const Costs& costs, Text down, Text across, Worker& worker);

    // A score that the pair reaches along its shared words, or minus infinity. It takes little
    // time.
    Score follow_words();

    // The best alignment, then up to `hits - 1` more local ones. With `hits` = 0, the score alone.
    // The result is `lost()` if the best scores less than `floor`.
    std::vector<Result> align(int64_t hits, Score floor);

    // Whether most of the way is known from the chain, which no unrelated pair has.
    bool is_well_chained() const { return 16 * chained_ > corner_.column; }
    Cell end() const { return end_.cell; }

    // These cells, by query and target, may not pair their letters.
    void forbid(std::vector<Cell> cells);

    Meter meter;
    int64_t period = 0;  // of a circle, of which the target is some laps

  private:
    End find_end(Score floor, Checkpoints* saved);
    Score widen_beams(Score floor);

    const Costs& costs_;
    const Text down_, across_;
    const Cell corner_;
    Worker& worker_;
    Descent descent_;
    std::optional<SharedWords> words_;
    std::vector<Stretch> chain_;
    int64_t chained_ = 0;  // letters
    std::optional<Score> followed_;
    End end_{};
};

}  // namespace nwsw
