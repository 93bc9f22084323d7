// Who knows whom in the synthetic v2 network. It grows as Circles does, by invitation: humans join
// one by one, and befriend their inviter, the inviter's friends, and people who are active.
//
// An active person is one end of a random friendship, so those with many friends gain more.
import type { Random } from '../../core/random.js';
import { indexColumn } from '../../network/number-column.js';

/** Humans who never get further than their inviter. */
const DORMANT_SHARE = 0.22;
const LEAST_FRIENDS = 4;
const MOST_FRIENDS = 600;
const INVITERS_FRIEND_SHARE = 0.4;
/** Of the choices of an active person, those made among the latest friendships only. */
const RECENT_SHARE = 0.7;
const RECENT_FRIENDSHIPS = 3000;

/** The friends that a human chose are `friend[first[human]]` and on. The first is the inviter. */
export interface Friendships {
  readonly first: Int32Array;
  readonly friend: Int32Array;
}

export function drawFriendships(random: Random, humans: number): Friendships {
  const first = new Int32Array(humans + 1);
  const [chooser, friend] = [indexColumn(), indexColumn()];
  const activePerson = (links: number): number => {
    const earliest = random.chance(RECENT_SHARE) ? Math.max(0, links - RECENT_FRIENDSHIPS) : 0;
    return (random.chance(0.5) ? chooser : friend).get(random.between(earliest, links));
  };
  for (let human = 1; human < humans; human++) {
    const links = friend.length;
    const inviter = activePerson(links);
    const chosen = new Set([inviter]);
    const wanted = random.chance(DORMANT_SHARE)
      ? 1
      : random.heavyTailed(LEAST_FRIENDS, MOST_FRIENDS);
    for (let tries = Math.min(wanted, human >> 1); tries > 1; tries--) {
      chosen.add(
        inviter > 0 && random.chance(INVITERS_FRIEND_SHARE)
          ? friend.get(random.between(first[inviter], first[inviter + 1]))
          : activePerson(links),
      );
    }
    for (const other of chosen) {
      chooser.push(human);
      friend.push(other);
    }
    first[human + 1] = friend.length;
  }
  return { first, friend: friend.values };
}
