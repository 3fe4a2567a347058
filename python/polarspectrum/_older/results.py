"""What older results leave unsaid, or say under another name."""

from typing import Any

UNRECORDED_VERSION = "0.1.0"  # the one release whose results do not name it

_ADDED_TO_RANKING = {
    **{"list_size": None, "nr": None, "interrupted": False},  # in 0.2.0
    **{"_is_open_ended": False, "_is_unsearched": False},  # in 0.3.0
}
# Without caveats, a time limit that ended a search counts as having cut it.
ADDED_TO_SAVED_RANKING = {"interrupted": False, "caveats": {"time_limit": ""}}


def ranking_state(pickled: dict[str, Any]) -> dict[str, Any]:
    state = _ADDED_TO_RANKING | pickled
    if "_ebn0_db" in state:  # its name in 0.1.0
        state["ebn0_db"] = state.pop("_ebn0_db")
    return state
