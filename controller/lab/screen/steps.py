"""The one thing to do next."""

from dataclasses import dataclass, replace

from controller.atterberg import Profile
from controller.drive.faults import Fault
from controller.drive.messages import Activity
from controller.lab.journal.model import StoredSample, StoredTrial
from controller.lab.journal.outcome import liquid_limit_is_done, result_of
from controller.lab.journal.progress import advice_for, plastic_cans_wanted
from controller.lab.screen import advice, buttons, guides
from controller.lab.screen.views import Action, Status, Step, WeighingView
from phrases import plural, say, sentences


@dataclass(frozen=True)
class Situation:
    status: Status
    profile: Profile  # The sample's, or the one that a new sample would get.
    sample: StoredSample | None
    weighing: WeighingView | None
    trial_activity: Activity | None  # None unless a trial is under way.
    must_find_cam: bool
    finding_cam: bool
    fault: Fault | None
    miswiring_likely: bool  # The panel gave the fault, on a build not yet commissioned.
    calibrating: bool
    cans_in_oven: int


def next_step(now: Situation) -> Step:
    sample, weighing = now.sample, now.weighing
    if step := _device_step(now):
        return step
    if sample and (trial := sample.in_review):
        return _review(sample, trial)
    if weighing and (weighing.asked or weighing.purpose == "trial"):
        return _weigh(weighing, sample)
    if sample is None:
        return _no_sample(now)
    if liquid_limit_is_done(sample):
        return (_plastic if plastic_cans_wanted(sample) else _finish)(sample, now)
    if now.status.blockers:
        return _blocked(sample, now.status)
    if now.must_find_cam:
        title, more = say("The cup is not on the base"), buttons.rare_ones(sample)
        text = say("Hang it. If the cam holds it up, empty it, hang it again and keep hands clear.")
        return Step("blocked", title, text, (buttons.FIND_CAM,), more)
    return _tare(sample) if weighing and weighing.purpose == "tare" else _ready(sample)


def _device_step(now: Situation) -> Step | None:
    if now.trial_activity in ("stopping", "parking"):
        return Step("stopping", say("Stopped"), say("Hands clear: the cup is being set down."))
    if now.trial_activity:
        text = say("Press STOP when it has closed over {mm:g} mm.", mm=now.profile.closure_mm)
        return Step("running", say("Watch the groove"), text)
    if now.finding_cam:
        return Step("stopping", say("Finding the cam"), say("Hands clear: the cup drops once."))
    if now.calibrating:
        text = say("Finish or cancel it to go on.")
        return Step("calibrating", say("Calibration in progress"), text)
    if fault := now.fault:
        text = sentences(fault.cause, fault.remedy)
        way_on = (buttons.COMMISSION,) if now.miswiring_likely else ()
        return Step("fault", fault.symptom, text, (buttons.ACKNOWLEDGE, *way_on))
    return None


def _review(sample: StoredSample, trial: StoredTrial) -> Step:
    number, blows = trial.number, trial.blows
    usual = buttons.rejections(sample, number, "air_bubble", "pat_slid")
    correct = Action("correct_count", say("Correct count"), number, blows)
    more = (
        *buttons.rejections(sample, number, "practice", "missed_closure", "groove_torn"),
        Action("reject_trial", say("Reject for another reason"), number),
    )
    late = trial.late_blows and plural(
        "Not counted: {count} blow after STOP.",
        "Not counted: {count} blows after STOP.",
        trial.late_blows,
    )
    if trial.doubtful and not trial.pictured:
        title = say("Which blow closed the groove?")
        text = say(
            "STOP came soon after blow {blow}, so it may have been meant for an earlier one.",
            blow=blows,
        )
        which = (
            Action("accept_trial", say("Blow {blow}", blow=blow), number, blow)
            for blow in trial.could_be
        )
        text = sentences(text, late or "")
        return Step("which_blow", title, text, (*which, *usual), (correct, *more))
    title = plural("Closed in {count} blow", "Closed in {count} blows", blows)
    text = sentences(
        say("Accept it if the soil flowed together over {mm:g} mm.", mm=sample.profile.closure_mm),
        late or "",
        say("Pick a can to accept this trial.") if advice_for(sample).take_can else "",
    )
    accept = Action("accept_trial", say("Accept"), number, blows)
    return Step("review", title, text, (accept, correct, *usual), more)


def _weigh(weighing: WeighingView, sample: StoredSample | None) -> Step:
    step, trial = Step("weigh", weighing.title, weighing.text), weighing.trial
    if not sample or not trial:
        return step
    if sample.discarded_cans(trial):
        return replace(step, actions=buttons.rejections(sample, trial, "can_lost"))
    if trial != sample.in_cup:
        return replace(step, actions=buttons.rejections(sample, trial, "no_can"))
    more = buttons.rejections(sample, trial, "no_can", "practice")
    return replace(step, more=more, guide=guides.closure(sample.profile))


def _no_sample(now: Situation) -> Step:
    actions: tuple[Action, ...] = (buttons.NEW_SAMPLE,)
    text: str = say("Name it now, or press START and name it later.")
    if now.status.blockers:
        text = now.status.blockers[0].message
        actions += buttons.remedy(now.status)
    if cans := now.cans_in_oven:
        in_oven = plural("In the oven: {count} can.", "In the oven: {count} cans.", cans)
        text = sentences(text, in_oven)
        actions += (buttons.OVEN,)
    more = (buttons.FIND_CAM, buttons.TARE) if now.must_find_cam else (buttons.TARE,)
    return Step("no_sample", say("Begin a sample"), text, actions, more)


def _blocked(sample: StoredSample, status: Status) -> Step:
    actions = buttons.remedy(status)
    is_height = buttons.CHECK_HEIGHT in actions
    title = say("Check the height of drop") if is_height else say("No trial can run")
    return Step("blocked", title, status.blockers[0].message, actions, buttons.rare_ones(sample))


def _ready(sample: StoredSample) -> Step:
    profile = sample.profile
    title = say("Trial {trial}: cut the groove, press START", trial=len(sample.trials) + 1)
    guide = guides.trial(profile)
    if not sample.trials:
        guide = guides.preparation(profile, sample.method, sample.fields)
    text, target = advice.for_next_trial(sample), advice_for(sample).target
    return Step("ready", title, text, (buttons.START,), buttons.rare_ones(sample), guide, target)


def _tare(sample: StoredSample) -> Step:
    ready = _ready(sample)
    title = say("Weigh an empty can for trial {trial}", trial=len(sample.trials) + 1)
    text = sentences(ready.text if sample.trials else "", say("Scan the can, or enter its number."))
    return replace(ready, code="tare", title=title, text=text)


def _plastic(sample: StoredSample, now: Situation) -> Step:
    done, rules = len(sample.used_cans("plastic")), sample.profile.plastic_limit
    before = "" if done else say("The trials are done.")
    if sample.trials and (target := advice_for(sample).target):
        before = say(
            "One more trial, at {low} to {high} blows, would be better.",
            low=target[0],
            high=target[1],
        )
    text = sentences(
        before,
        say(
            "Roll threads to {mm:g} mm, again and again, until they crumble. Then pick a can.",
            mm=rules.thread_mm,
        ),
        say("It needs {mass_g:g} g.", mass_g=rules.min_wet_soil_g) if rules.min_wet_soil_g else "",
    )
    title = say("Plastic limit: can {can} of {cans}", can=done + 1, cans=rules.min_cans)
    actions, more = buttons.without_threads(sample), _after_trials(sample, now)
    return Step("plastic", title, text, actions, more, guides.plastic_limit(sample.profile))


def _finish(sample: StoredSample, now: Situation) -> Step:
    if wet := sum(not can.dry for can in sample.used_cans()):
        title = plural("Put {count} can in the oven", "Put {count} cans in the oven", wet)
        text, done = _how_to_dry(sample.profile), say("They are in the oven")
    else:
        title, done = say("The test is finished"), say("Close the sample")
        text = advice.verdict(result_of(sample))
    actions = (Action("shelve", done), *(() if sample.fields["name"] else (buttons.NAME,)))
    return Step("finish", title, text, actions, _after_trials(sample, now))


def _how_to_dry(profile: Profile) -> str:
    if profile.oven_c is None:
        return say("Lids off, until their mass is constant: usually overnight.")
    return say(
        "Lids off, at {low:g} to {high:g} °C, until their mass is constant: usually overnight.",
        low=profile.oven_c[0],
        high=profile.oven_c[1],
    )


def _after_trials(sample: StoredSample, now: Situation) -> tuple[Action, ...]:
    if not now.status.ready or advice.why_no_trial(sample):
        return buttons.rare_ones(sample)
    again = buttons.FIND_CAM if now.must_find_cam else buttons.ANOTHER_TRIAL
    return (again, *buttons.rare_ones(sample))
