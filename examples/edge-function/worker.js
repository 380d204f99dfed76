// Scores a customer for each request, with the pipeline that train.py fitted on Spark.
import { CinderError, fromJSON } from 'cinderml';
import saved from './model.json' with { type: 'json' };

const model = fromJSON(saved);

const refuse = (status, error, headers) => Response.json({ error }, { status, headers });

export default {
  async fetch(request) {
    if (request.method !== 'POST') return refuse(405, 'POST a customer as JSON.', { allow: 'POST' });
    try {
      const customer = await request.json();
      const { prediction, probability } = model.transformRow(customer, {
        select: ['prediction', 'probability'],
      });
      return Response.json({ churns: prediction === 1, probability: probability.toArray()[1] });
    } catch (error) {
      // A CinderError names the field at fault, and what it should hold.
      if (error instanceof CinderError || error instanceof SyntaxError) return refuse(400, error.message);
      throw error;
    }
  },
};
