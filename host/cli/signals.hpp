// What the command does about signals.
#pragma once

#include <string_view>

namespace sufsync::cli {

/// From now on, a write past a size limit or to a closed pipe fails with its cause. SIGINT, SIGTERM
/// and SIGHUP remove unfinished files, name the stage, and end the process as they would have.
void handle_signals();

/// Lets one thread alone say why the process ends. It returns to the first caller, with its signals
/// blocked, and never to a later one.
void claim_last_words();

/// Calls must not overlap.
void note_stage(std::string_view stage);

}  // namespace sufsync::cli
