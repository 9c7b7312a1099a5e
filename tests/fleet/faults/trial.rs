//! Plays a script on robots and selectors, and checks every claim against the links in use.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use leader_selection::analysis::{Guarantee, holds};
use leader_selection::fleet::{
    Assignment, Fleet, FollowPlan, Job, JobKind, Now, Receipt, Report, ReportedCoupling,
    SelectorStatus,
};
use leader_selection::network::Model;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::script::{Event, ROBOTS, Script, WEIGHTS};
use crate::follower::Follower;
use crate::world::{Reports, alone, coupling, guaranteeing, indices, line, network_with, reports};

const STEP: Duration = Duration::from_millis(25);
const STEPS_PER_REPEAT: usize = 4;

#[derive(Clone)]
enum Message {
    Reports(Vec<Report>),
    Receipt(Receipt),
    Status(SelectorStatus),
}

struct Selector {
    fleet: Fleet,
    inbox: Vec<Message>,
    stalled_until: usize,
    /// Each with the step at which it ends.
    running: Vec<(Job, usize)>,
}

pub struct Trial {
    model: Model,
    selectors: Vec<Selector>,
    reports: Reports,
    followers: BTreeMap<String, Follower>,
    /// What each robot last got through, and who has sent something unreadable since.
    delivered: Reports,
    garbled: BTreeSet<String>,
    garbling: BTreeSet<String>,
    out_of_contact: BTreeSet<String>,
    flapping: Option<(usize, usize)>,
    /// Each with the step at which it arrives.
    receipts_in_flight: Vec<(Receipt, usize)>,
    plans_in_flight: Vec<(FollowPlan, usize)>,
    radio: Pcg64Mcg,
    slow_until: [usize; JobKind::ALL.len()],
    now: Now,
    step: usize,
}

fn id(robot: usize) -> String {
    format!("m{robot}")
}

impl Trial {
    pub fn new(script: &Script) -> Self {
        let model = Model::new(2, None, None).unwrap();
        let selector = |name| Selector {
            fleet: Fleet::new(model.clone(), guaranteeing(script.guarantee)).known_as(name, name),
            inbox: Vec::new(),
            stalled_until: 0,
            running: Vec::new(),
        };
        let mut reports = reports(&line(if script.has_bystanders { 32 } else { 0 }));
        reports.extend((0..ROBOTS).map(|robot| (id(robot), alone(&id(robot)))));
        let conducts = script.conducts.iter().enumerate();
        let followers = conducts
            .filter_map(|(robot, &conduct)| Some((id(robot), Follower::new(&id(robot), conduct?))));
        Self {
            selectors: ["first", "second"]
                .into_iter()
                .take(1 + usize::from(script.has_spare))
                .map(selector)
                .collect(),
            followers: followers.collect(),
            model,
            reports,
            delivered: Reports::new(),
            garbled: BTreeSet::new(),
            garbling: BTreeSet::new(),
            out_of_contact: BTreeSet::new(),
            flapping: None,
            receipts_in_flight: Vec::new(),
            plans_in_flight: Vec::new(),
            radio: Pcg64Mcg::seed_from_u64(script.radio_seed),
            slow_until: Default::default(),
            now: Now::at(Duration::ZERO),
            step: 0,
        }
    }

    pub fn apply(&mut self, event: &Event, guarantee: Guarantee) {
        match *event {
            Event::Link {
                speaker,
                listener,
                weight,
                both_ways,
            } => {
                self.link(speaker, listener, weight);
                if both_ways {
                    self.link(listener, speaker, weight);
                }
            }
            Event::Garble(robot) => drop(self.garbling.insert(id(robot))),
            Event::LoseContact(robot) => drop(self.out_of_contact.insert(id(robot))),
            Event::MuteReceipts(robot) => drop(
                self.followers
                    .entry(id(robot))
                    .and_modify(|robot| robot.is_muted = true),
            ),
            Event::Flap(one, other) => self.flapping = Some((one, other)),
            Event::Recover => {
                (self.garbling, self.out_of_contact, self.flapping) = Default::default();
                self.followers
                    .values_mut()
                    .for_each(|robot| robot.is_muted = false);
            }
            Event::Stall { selector, steps } => {
                let selector = selector % self.selectors.len();
                self.selectors[selector].stalled_until = self.step + steps
            }
            Event::JumpTo(millis) => self.now.robots = Some(Duration::from_millis(millis)),
            Event::SlowDown(kind) => self.slow_until[kind as usize] = self.step + 50,
            Event::Budget(max_leaders) => {
                let mut settings = guaranteeing(guarantee);
                settings.max_leaders = max_leaders;
                self.selectors
                    .iter_mut()
                    .for_each(|selector| selector.fleet.configure(settings.clone()));
            }
        }
        self.send_reports();
    }

    pub fn has_lists(&self) -> bool {
        self.followers
            .values()
            .any(|robot| !robot.receipt.follows_all)
    }

    fn link(&mut self, speaker: usize, listener: usize, weight: usize) {
        let couplings = &mut self.reports.get_mut(&id(listener)).unwrap().couplings;
        couplings.retain(|coupling| coupling.neighbor != id(speaker));
        if speaker != listener {
            couplings.push(ReportedCoupling {
                matrix: WEIGHTS[weight].to_vec(),
                ..coupling(&id(speaker))
            });
        }
    }

    fn broadcast(&mut self, message: Message) {
        self.selectors
            .iter_mut()
            .for_each(|selector| selector.inbox.push(message.clone()));
    }

    fn send_reports(&mut self) {
        let mut sent = self.reports.clone();
        sent.retain(|id, _| !self.out_of_contact.contains(id));
        for (id, report) in &mut sent {
            if self.garbling.contains(id) {
                report.preference = f32::NAN;
                self.garbled.insert(id.clone());
            } else {
                self.delivered.insert(id.clone(), report.clone());
                self.garbled.remove(id);
            }
        }
        self.broadcast(Message::Reports(sent.into_values().collect()));
    }

    fn send_receipts(&mut self) {
        for (id, robot) in &self.followers {
            if !robot.is_muted && !self.out_of_contact.contains(id) && self.radio.random_bool(0.7) {
                let delay = self.radio.random_range(0..4_usize).pow(2);
                self.receipts_in_flight
                    .push((robot.receipt.clone(), self.step + delay));
            }
        }
    }

    /// Returns the number of claims that were checked.
    pub fn step(&mut self) -> usize {
        self.step += 1;
        self.now.steady += STEP;
        self.now.robots = self.now.robots.map(|time| time + STEP);
        while self
            .plans_in_flight
            .first()
            .is_some_and(|&(_, at)| at <= self.step)
        {
            let (plan, _) = self.plans_in_flight.remove(0);
            self.followers
                .values_mut()
                .for_each(|robot| robot.apply(&plan));
            self.send_receipts();
        }
        if self.step.is_multiple_of(STEPS_PER_REPEAT) {
            if let Some((one, other)) = self.flapping.filter(|_| self.radio.random_bool(0.6)) {
                let weight = self.radio.random_range(0..2) * (WEIGHTS.len() - 1);
                self.link(one, other, weight);
                self.link(other, one, weight);
            }
            self.send_reports();
            self.send_receipts();
        }
        let arrived = self
            .receipts_in_flight
            .extract_if(.., |(_, at)| *at <= self.step);
        for (receipt, _) in arrived.collect::<Vec<_>>() {
            self.broadcast(Message::Receipt(receipt));
        }
        let mut claims = Vec::new();
        for selector in 0..self.selectors.len() {
            claims.extend(self.run_selector(selector));
        }
        claims.retain(|assignment| assignment.satisfied && !assignment.stale);
        claims.dedup();
        claims.iter().for_each(|assignment| self.verify(assignment));
        claims.len()
    }

    /// Returns all that the selector sends in this step, or would send if its heartbeat were due.
    fn run_selector(&mut self, index: usize) -> Vec<Assignment> {
        let Selector {
            fleet,
            inbox,
            stalled_until,
            running,
        } = &mut self.selectors[index];
        if self.step < *stalled_until {
            return Vec::new();
        }
        fleet.advance(self.now);
        // After a stall, a timer may well fire before the waiting messages are read.
        let mut sent = Vec::from_iter(fleet.assignment().filter(|_| self.step == *stalled_until));
        for message in inbox.drain(..) {
            match message {
                Message::Reports(reports) => drop(fleet.receive(reports)),
                Message::Receipt(receipt) => drop(fleet.receive_receipt(receipt)),
                Message::Status(status) => fleet.receive_status(status),
            }
        }
        for kind in JobKind::ALL {
            running.extend(
                fleet
                    .next_job(kind)
                    .map(|job| (job, self.slow_until[kind as usize])),
            );
            for (job, _) in running.extract_if(.., |(_, until)| *until <= self.step) {
                fleet.finish(job.run());
                sent.extend(fleet.take_assignment());
                let arrival = self.step + self.radio.random_range(1..8);
                self.plans_in_flight
                    .extend(fleet.take_follow_plan().map(|plan| (plan, arrival)));
            }
        }
        sent.extend(fleet.assignment());
        let status = fleet.status();
        self.broadcast(Message::Status(status));
        sent
    }

    fn verify(&self, assignment: &Assignment) {
        let named: BTreeSet<_> = assignment
            .leaders
            .iter()
            .chain(&assignment.followers)
            .collect();
        let mut in_use = Reports::new();
        for (id, report) in &self.delivered {
            if named.contains(id) {
                assert!(!self.garbled.contains(id), "{id} has sent a bad report");
                let follower = self.followers.get(id);
                in_use.insert(
                    id.clone(),
                    follower.map_or(report.clone(), |robot| robot.links_in_use(report)),
                );
            } else {
                assert!(
                    self.out_of_contact.contains(id) || self.garbled.contains(id),
                    "{id} is missing"
                );
            }
        }
        for report in in_use.values() {
            let heard = report.validate(&self.model).unwrap().heard;
            assert!(
                heard.iter().all(|(speaker, _)| named.contains(speaker)),
                "{report:?} at step {}",
                self.step
            );
        }
        let network = network_with(&self.model, &in_use);
        let verdict = holds(
            &network,
            assignment.guarantee,
            &indices(&network, &assignment.leaders),
        );
        assert_eq!(verdict, Ok(true), "{assignment:?} at step {}", self.step);
    }
}
