"""The buttons that a step can offer."""

from controller.lab.journal.model import StoredSample
from controller.lab.journal.reasons import Cause, coded, words
from controller.lab.screen.views import Action, Status
from phrases import say

START = Action("start", "START", moves_cam=True)
ANOTHER_TRIAL = Action("start", say("START another trial"), moves_cam=True)
FIND_CAM = Action("post", say("The cup is empty: find the cam"), path="/find-cam", moves_cam=True)
ACKNOWLEDGE = Action("acknowledge", say("Acknowledge"))
COMMISSION = Action("commission", say("Commission the device"))
NEW_SAMPLE = Action("open", say("New sample"))
NAME = Action("edit", say("Name the sample"))
OVEN = Action("oven", say("Weigh dried cans"))
TARE = Action("ask", say("Tare a can"), purpose="tare")
CHECK_HEIGHT = Action("begin_routine", say("Check the height"), routine="height")

_REJECTIONS: dict[Cause, str] = {
    "air_bubble": say("Air bubble"),
    "pat_slid": say("Pat slid"),
    "missed_closure": say("I missed the closure"),
    "practice": say("Practice: take no can"),
    "groove_torn": say("Groove torn"),
    "no_can": say("No can taken"),
    "can_lost": say("Repeat the trial"),
}
# Blockers that a height check does not clear.
_OTHER_REMEDIES = {
    "wear_failed": Action("begin_routine", say("Inspect for wear"), routine="wear"),
    "disk_full": None,
    "disk_read_only": None,
    "disk_error": None,
    "store_busy": None,
    "store_damaged": None,
    "emergency_stop": None,
}


def remedy(status: Status) -> tuple[Action, ...]:
    action = _OTHER_REMEDIES.get(status.blockers[0].code, CHECK_HEIGHT)
    return (action,) if action else ()


def rejections(sample: StoredSample, trial: int, *causes: Cause) -> tuple[Action, ...]:
    path = f"/samples/{sample.id}/trials/{trial}/reject"
    return tuple(
        Action(
            "reject_trial",
            _REJECTIONS[cause],
            trial,
            reason=words(coded(cause)),
            path=path,
            body={"cause": cause},
        )
        for cause in causes
    )


def without_threads(sample: StoredSample) -> tuple[Action, ...]:
    """Once a can of threads has been weighed, the rest can only be put off."""
    path = f"/samples/{sample.id}/plastic-limit"
    later = Action("post", say("Do it later"), path=path, body={"plan": "later"})
    if sample.used_cans("plastic"):
        return (later,)
    question = say(
        "Does the soil crumble before it can be rolled to {mm:g} mm, however wet it is?",
        mm=sample.profile.plastic_limit.thread_mm,
    )
    label = say("Cannot be rolled (NP)")
    return (
        Action("declare_nonplastic", label, limit="PL", declared=True, confirm=question),
        Action("shelve", say("Finish without it"), path=path, body={"plan": "waived"}),
        later,
    )


def rare_ones(sample: StoredSample) -> tuple[Action, ...]:
    actions = [TARE, Action("ask", say("Natural water content"), purpose="natural")]
    if not sample.nonplastic:
        question = say("Does the pat keep sliding in the cup, or always close in under 25 blows?")
        label = say("Nonplastic (NP)")
        actions += [
            Action("ask", say("Plastic-limit can"), purpose="plastic"),
            Action("declare_nonplastic", label, limit="LL", declared=True, confirm=question),
        ]
    actions += [
        Action("declare_nonplastic", say("Take back NP"), limit=limit, declared=False)
        for limit in sorted(sample.nonplastic)
    ]
    path = f"/samples/{sample.id}/set-aside"
    return (*actions, Action("shelve", say("Set the sample aside"), path=path))
