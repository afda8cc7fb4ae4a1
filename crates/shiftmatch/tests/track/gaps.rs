//! Frames that cannot be trusted are marked, and bridged if they have no transform.

use shiftmatch::{Tracker, Verdict, track};

use crate::series::{Cloud, World, codes, drift, moved, pose};

#[test]
fn empty_and_unrelated_frames_are_bridged() {
    let (mut world, truths) = (World::new(1, 2, 80), drift(2, 9, 0.5));
    let mut frames = world.frames(&truths);
    frames[2].clear();
    frames[3].truncate(2);
    frames[5] = World::new(2, 2, 80).points;
    frames[8].clear();
    for tracker in [Tracker::new(), Tracker::new().to_previous()] {
        let found = tracker.track(&frames).unwrap();
        for (k, frame) in found.iter().enumerate() {
            let is_gap = [2, 3, 5, 8].contains(&k);
            assert_eq!((frame.is_bridged(), frame.is_clear()), (is_gap, !is_gap), "{frame:?}");
            assert!(world.gap(&frame.transform(), &truths[k.min(7)]) < 0.02, "{frame:?}");
        }
        assert_eq!(codes(&found[2]), ["empty-frame", "bridged"]);
        assert_eq!(codes(&found[5]), ["poor", "bridged"]);
    }
}

#[test]
fn a_gap_is_bridged_by_the_numbers_of_the_frames() {
    let mut world = World::new(3, 2, 60);
    let (mut series, mut found) = (Tracker::new().start(), Vec::new());
    let truths = [pose(2, 0.0, 0.0), pose(2, 4.0, 0.0)];
    let [first, last] = truths.map(|truth| world.frame(&truth));
    for (number, frame) in [(-1.0, vec![]), (0.0, first), (1.0, vec![]), (4.0, last)] {
        found.extend(series.push_at(number, &frame).unwrap());
    }
    found.extend(series.finish().unwrap());
    assert!(found[0].is_bridged() && found[1].is_clear());
    assert!(world.gap(&found[2].transform(), &pose(2, 1.0, 0.0)) < 0.01);
}

#[test]
fn nothing_after_a_cut_in_a_chain_is_clear() {
    let (mut before, mut after) = (World::new(4, 2, 50), World::new(5, 2, 50));
    let frames = [before.frames(&drift(2, 3, 0.5)), after.frames(&drift(2, 3, 0.5))].concat();
    let found = Tracker::new().to_previous().track(&frames).unwrap();
    assert!(found[2].is_clear() && found[3].is_bridged());
    assert_eq!((found[5].verdict(), codes(&found[5])), (Some(Verdict::Poor), vec!["broken-chain"]));
    assert!(after.gap(&found[5].transform(), &pose(2, 2.0, 0.0)) < 0.02);
}

#[test]
fn a_lattice_is_in_doubt_until_the_step_is_bounded() {
    let mut world = World::new(6, 2, 1);
    world.points = (0..144).map(|k| vec![f64::from(k / 12), f64::from(k % 12)]).collect();
    let truths = drift(2, 5, 0.2);
    let frames = world.frames(&truths);
    let found = Tracker::new().to_previous().track(&frames).unwrap();
    assert!(found[1..].iter().all(|frame| !frame.is_clear()));
    let bounded = Tracker::new().to_previous().max_shift(0.4).rotation(0.0).mirror(false);
    world.assert_right(&bounded.track(&frames).unwrap(), &truths, 0.02);
}

#[test]
fn hot_pixels_that_outnumber_the_stars_are_no_clear_standstill() {
    let (mut stars, mut hot) = (World::new(7, 2, 40), World::new(8, 2, 160));
    hot.points = hot.points.iter().map(|point| point.iter().map(|x| 0.5 * x).collect()).collect();
    let truths = [0.0, 0.0, 0.0, 1.0, 2.0].map(|distance| pose(2, distance, 0.0));
    let frames = truths.map(|truth| [stars.frame(&truth), hot.frame(&truths[0])].concat());
    let found = track(&frames).unwrap();
    stars.assert_right(&found[..3], &truths[..3], 0.02);
    for (frame, truth) in found.iter().zip(truths).skip(3) {
        assert_eq!(frame.verdict(), Some(Verdict::Ambiguous));
        assert!(stars.gap(&frame.rival().unwrap(), &truth) < 0.03, "{frame:?}");
    }
}

#[test]
fn exact_hot_pixels_do_not_hide_steps_that_are_within_the_noise() {
    let (mut stars, truths) = (World::new(11, 2, 100), drift(2, 8, 0.01));
    let hot = World::new(12, 2, 120).points;
    let frames = truths.iter().map(|truth| [stars.frame(truth), hot.clone()].concat());
    let found = Tracker::new().to_previous().track(frames).unwrap();
    assert!(found[1..].iter().all(|frame| !frame.is_clear()), "{found:?}");
}

#[test]
fn a_closed_shutter_shows_only_hot_pixels_and_is_bridged() {
    let (mut stars, truths) = (World::new(9, 2, 150), drift(2, 7, 0.5));
    let hot: Cloud = moved(&pose(2, 1.0, 0.0), &World::new(10, 2, 20).points);
    let mut frames = Vec::from_iter(truths.iter().map(|t| [stars.frame(t), hot.clone()].concat()));
    frames[5] = hot;
    let found = track(&frames).unwrap();
    assert!(found[5].is_bridged() && stars.gap(&found[5].transform(), &truths[5]) < 0.02);
}
