#include "vector/cpu_choice.hpp"

namespace nwsw {

// clang-format off
namespace generic { extern const Build build; }
namespace avx2 { extern const Build build; }
namespace avx512 { extern const Build build; }
namespace neon { extern const Build build; }
// clang-format on

std::vector<const Build*> usable_builds() {
    std::vector<const Build*> builds;
#if defined(NWSW_HAS_AVX512)
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        builds.push_back(&avx512::build);
#endif
#if defined(NWSW_HAS_AVX2)
    if (__builtin_cpu_supports("avx2")) builds.push_back(&avx2::build);
#endif
#if defined(NWSW_HAS_NEON)
    builds.push_back(&neon::build);  // part of every 64-bit ARM processor
#endif
    builds.push_back(&generic::build);
    return builds;
}

}  // namespace nwsw
